// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "design/exit_curves.h"
#include <cmath>

namespace gr::jscc {

//! Predicts and optimises the threshold of turbo codes for one source and rate.
class exit_search
{
public:
    struct candidate {
        std::vector<size_t> constituents; //!< Indices into the pool.
        std::vector<double> weights;      //!< Of their parity.
        double systematic;
        double threshold_db = HUGE_VAL;
    };

    exit_search(const source_sample& sample, double rate);

    candidate default_code() const;
    //! The best of each set of constituents, best first.
    std::vector<candidate> best(size_t count) const;
    candidate with_more_systematic(candidate code) const;
    turbo_options options_of(const candidate& code) const;

    double source_out(double information_in) const { return d_source(information_in); }
    //! What all constituents settle on, with the systematic bits, given this from the
    //! source.
    double code_out(const candidate& code, double ebn0_db, double information_in) const;

private:
    class iteration;

    std::vector<double> parity_shares(const candidate& code) const;
    void find_threshold(candidate& code) const;
    void improve(candidate& code) const;

    const double d_rate;
    const source_curve d_source;
    std::vector<constituent_curve> d_curves;
};

} // namespace gr::jscc
