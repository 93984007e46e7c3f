// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/model.h>

namespace gr::jscc {

//! Data like a source's, and a model that has not seen that very data.
struct source_sample {
    //! Refuses a model that knows too little to stand for any data.
    source_sample(const source_model& source, size_t wanted_bits);

    std::vector<uint8_t>
        bits; //!< May be fewer than wanted, if the model cannot draw them.
    source_model::sptr model;
    bool is_cheap = false; //!< To decode with, thousands of times.
};

} // namespace gr::jscc
