// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "factors/chain_link.h"
#include <gnuradio/jscc/model.h>

namespace gr::jscc {

//! A source model at work in one decoder. Beliefs are ratios, one per payload bit.
class source_factor
{
public:
    virtual ~source_factor() = default;

    //! A costly model is asked only when decoding without it has failed.
    virtual bool costly() const { return false; }
    //! Iterations of the code that are worth running between two updates.
    virtual int interval() const { return 1; }
    //! Whether it has something to say before the code has worked on the frame.
    virtual bool ready() const = 0;

    //! Drops what was guessed about the last frame.
    virtual void begin_frame() {}

    //! For each bit, what the model and the beliefs about the other bits say of it.
    virtual void update(const float* beliefs, float* extrinsic) = 0;

    //! log(P(bits) * 2^k), less the cost of any parameters fitted to these very bits.
    virtual double log_gain(const uint8_t* bits) = 0;

    //! Takes a frame that is known to be right into the lasting statistics.
    virtual void learn(const uint8_t* bits) = 0;

    virtual source_model::sptr estimate() const = 0;

    //! Null unless the model can be part of a supertrellis.
    virtual chain_link* as_chain() { return nullptr; }
};

} // namespace gr::jscc
