// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/model.h>
#include <gnuradio/jscc/turbo_code.h>

// For users who own both ends of a link. Systematic bits waste energy on a redundant
// source, so a code that is matched to it sends fewer of them and more parity.
namespace gr::jscc {

struct code_design {
    turbo_code::sptr code;
    turbo_options options;
    double predicted_ebn0_db = 0; //!< Where the EXIT chart's tunnel opens.
    //! Where one frame in 50 failed in trials, of this code and of the default one.
    //! Unset for models that are too costly to try.
    std::optional<double> tried_ebn0_db, default_ebn0_db;

    //! The EXIT chart at the predicted Eb/N0, in mutual information: what the source is
    //! given, what it gives out for that, and what the whole code makes of that in turn.
    std::vector<double> source_in, source_out, code_out;
};

//! Searches irregular codes by EXIT analysis, then tries the best against the default
//! one. The source must be known or fitted. Takes under a minute on two cores.
//!
//! Rounding may tip the choice on another CPU, and later versions may find better codes.
//! So save the code, and load that file at both ends.
JSCC_API code_design design_code(const source_model& source,
                                 size_t k,
                                 double rate,
                                 const std::string& crc = "",
                                 uint64_t seed = 0);

JSCC_API turbo_code::sptr matched_code(const source_model& source,
                                       size_t k,
                                       double rate,
                                       const std::string& crc = "",
                                       uint64_t seed = 0);

} // namespace gr::jscc
