// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <vector>

namespace gr::jscc {

//! A binary hidden Markov model as a supertrellis sees it. Weights and counts are indexed
//! by (from * states + to) * 2 + bit.
class chain_link
{
public:
    virtual ~chain_link() = default;

    virtual size_t states() const = 0;
    virtual std::vector<float> branch_weights() const = 0;
    virtual std::vector<float> first_state() const = 0;

    //! False while a blind model has found nothing; it then stands for coin flips.
    virtual bool started() const = 0;

    virtual bool wants_counts() const = 0;
    virtual void reestimate(const std::vector<double>& branch_counts) = 0;
};

} // namespace gr::jscc
