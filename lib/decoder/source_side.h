// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "factors/source_factor.h"
#include "kernels/ratios.h"

namespace gr::jscc {

//! The source factors of one decoder, as one: none, a model of the payload, a model of
//! payload XOR side information, or both.
class source_side
{
public:
    source_side(const source_model::sptr& source,
                const source_model::sptr& correlation,
                size_t payload_bits,
                size_t message_bits);

    bool empty() const { return d_members.empty(); }
    bool costly() const;
    bool ready() const;
    int interval() const;

    //! The model that a supertrellis would take over, and what the payload is XORed with
    //! before that model sees it.
    chain_link* chain()
    {
        return empty() ? nullptr : d_members.back().factor->as_chain();
    }
    const uint8_t* chain_pattern() const
    {
        return (d_members.back().on_side ? d_side : d_zeros).data();
    }
    void leave_chain_to_code() { d_chain_is_in_code = true; }

    void begin_frame(const std::vector<uint8_t>& side);

    //! Whether update() would change anything.
    bool has_work();
    void update(const float* extrinsic);
    //! About the message: CRC bits are taken for random.
    const float* prior() const { return d_prior.data(); }

    //! See source_factor; never negative, since coin flips are always an option.
    double log_gain(const uint8_t* payload);
    void learn(const uint8_t* payload);

    source_model::sptr source() const
    {
        return d_has_source ? d_members.front().factor->estimate() : nullptr;
    }
    source_model::sptr correlation() const
    {
        return d_has_correlation ? d_members.back().factor->estimate() : nullptr;
    }

private:
    struct member {
        std::unique_ptr<source_factor> factor;
        ratios message;
        bool on_side = false;
    };

    bool is_in_code(const member& which) const
    {
        return d_chain_is_in_code && &which == &d_members.back();
    }
    const uint8_t* as_seen_by(const member& which, const uint8_t* payload);
    void multiply_messages(const member* except, float* product) const;

    const bool d_has_source, d_has_correlation;
    bool d_chain_is_in_code = false;
    std::vector<member> d_members;
    std::vector<uint8_t> d_side, d_zeros, d_xored;
    ratios d_beliefs;
    ratios d_prior;
};

} // namespace gr::jscc
