// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "design/source_sample.h"
#include <gnuradio/jscc/turbo_code.h>

// Extrinsic information transfer (ten Brink). Beliefs are taken for Gaussian LLRs, which
// one number describes: their mutual information with the bits, or their variance, which
// adds up.
namespace gr::jscc {

double information_at(double llr_variance);
double variance_at(double information);

//! What a source model gives out about a bit, measured on a sample.
class source_curve
{
public:
    explicit source_curve(const source_sample& sample);
    double operator()(double information_in) const;

private:
    std::vector<double> d_out;
};

//! What a constituent gives out about its input, measured on its trellis.
class constituent_curve
{
public:
    explicit constituent_curve(const polynomials& taps);
    double operator()(double about_input, double about_parity) const;

private:
    matrix d_out;
};

} // namespace gr::jscc
