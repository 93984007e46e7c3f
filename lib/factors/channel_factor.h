// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "factors/chain_link.h"
#include <gnuradio/jscc/model.h>
#include <optional>

namespace gr::jscc {

//! A channel model at work in one decoder. Beliefs are ratios, one per sent bit.
class channel_factor
{
public:
    virtual ~channel_factor() = default;

    //! Takes a frame's input, which stays valid until the next frame.
    virtual void observe(const float* soft) = 0;

    //! Begins an attempt on that frame and sets beliefs().
    virtual void restart(bool with_source) = 0;
    virtual const float* beliefs() const = 0;

    //! Whether update() is worth its cost after this iteration.
    virtual bool listens(int /*iteration*/) const { return false; }
    //! Revises estimates and beliefs from what the code says of the sent bits.
    virtual void update(const float* /*extrinsic*/) {}

    //! log(P(input | codeword) / P(input | random bits)). May stop at `enough`.
    virtual double evidence(const uint8_t* codeword, double enough) = 0;

    //! Takes a frame that is known to be right into the lasting statistics.
    virtual void learn(const uint8_t* /*codeword*/) {}

    virtual channel_model::sptr estimate() const = 0;
    virtual std::optional<double> snr_db() const { return {}; }

    // Markov channels only.
    virtual chain_link* as_chain() { return nullptr; }
    virtual std::vector<float> bad_state() { return {}; }
};

} // namespace gr::jscc
