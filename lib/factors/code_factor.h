// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "factors/chain_link.h"
#include <cstdint>
#include <gnuradio/jscc/decoder_options.h>

namespace gr::jscc {

struct code_factor_options {
    decoder_options decoder;
    size_t payload_bits = 0;
    //! The models that could join a supertrellis, or null. They outlive the factor.
    chain_link* source = nullptr;
    chain_link* channel = nullptr;
};

//! A code at work in one decoder. Beliefs are ratios, per message bit or per sent bit.
class code_factor
{
public:
    virtual ~code_factor() = default;

    //! Which model this factor runs itself, so that the loop must not.
    virtual supertrellis_kind supertrellis() const { return supertrellis_kind::none; }

    //! Begins an attempt on a frame. A source supertrellis describes payload XOR
    //! `pattern`, and is switched off by null.
    virtual void restart(const float* channel, const uint8_t* pattern) = 0;

    virtual void set_channel(const float* channel) = 0;
    //! What the source models say of the message. Until then it is taken for random.
    virtual void set_prior(const float* prior) = 0;

    //! `for_channel` prepares channel_extrinsic().
    virtual void iterate(bool for_channel) = 0;

    //! The expected number of wrong message bits.
    virtual double doubt() = 0;

    //! The codeword of the decided message, if the factor has it at hand.
    virtual bool copy_codeword(uint8_t* /*sent*/) { return false; }

    //! All that is known of the message but the prior.
    virtual void message_extrinsic(float* out) = 0;
    //! All that is known of each sent bit but its own channel belief.
    virtual void channel_extrinsic(float* out) = 0;
};

} // namespace gr::jscc
