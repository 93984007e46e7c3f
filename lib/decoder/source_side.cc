// SPDX-License-Identifier: GPL-3.0-or-later
#include "decoder/source_side.h"

#include "support/bits.h"

namespace gr::jscc {

source_side::source_side(const source_model::sptr& source,
                         const source_model::sptr& correlation,
                         size_t payload_bits,
                         size_t message_bits)
    : d_has_source(source),
      d_has_correlation(correlation),
      d_zeros(payload_bits),
      d_xored(payload_bits),
      d_beliefs(payload_bits),
      d_prior(message_bits, 1)
{
    for (const source_model::sptr& model : { source, correlation }) {
        if (model)
            d_members.push_back(
                { model->make_factor(payload_bits), ratios(payload_bits) });
    }
}

bool source_side::costly() const
{
    return std::any_of(d_members.begin(), d_members.end(), [](const member& m) {
        return m.factor->costly();
    });
}

bool source_side::ready() const
{
    return std::any_of(d_members.begin(), d_members.end(), [](const member& m) {
        return m.factor->ready();
    });
}

int source_side::interval() const
{
    int longest = 1;
    for (const member& each : d_members)
        longest = std::max(longest, each.factor->interval());
    return longest;
}

void source_side::begin_frame(const std::vector<uint8_t>& side)
{
    require(side.empty() || side.size() == d_zeros.size(),
            "side has {} bits; it needs {}, one for each payload bit",
            side.size(),
            d_zeros.size());
    require(side.empty() || !empty(),
            "side information needs a model of payload XOR side, such as source=hmm()");
    require_bits("side", side);
    d_side = side;
    for (member& each : d_members) {
        each.factor->begin_frame();
        each.on_side = !side.empty() && &each == &d_members.back();
        std::fill(each.message.begin(), each.message.end(), 1.0F);
    }
    if (!empty())
        std::fill(d_prior.begin(), d_prior.end(), 1.0F);
}

bool source_side::has_work()
{
    return d_members.size() > 1 || !d_chain_is_in_code || !chain()->started();
}

void source_side::multiply_messages(const member* except, float* product) const
{
    for (const member& each : d_members) {
        if (&each != except)
            kernels::multiply(product, each.message.data(), product, each.message.size());
    }
}

void source_side::update(const float* extrinsic)
{
    const size_t count = d_beliefs.size();
    for (member& each : d_members) {
        if (is_in_code(each) && chain()->started())
            continue;
        kernels::limit(extrinsic, max_message_ratio, d_beliefs.data(), count);
        multiply_messages(&each, d_beliefs.data());
        if (each.on_side)
            kernels::flip(d_beliefs.data(), d_side.data(), d_beliefs.data(), count);
        each.factor->update(d_beliefs.data(), each.message.data());
        if (is_in_code(each)) // it ran only to find a start for the supertrellis
            std::fill(each.message.begin(), each.message.end(), 1.0F);
        else if (each.on_side)
            kernels::flip(each.message.data(), d_side.data(), each.message.data(), count);
    }
    std::fill(d_prior.begin(), d_prior.end(), 1.0F);
    multiply_messages(nullptr, d_prior.data());
}

const uint8_t* source_side::as_seen_by(const member& which, const uint8_t* payload)
{
    if (!which.on_side)
        return payload;
    std::transform(
        d_side.begin(), d_side.end(), payload, d_xored.begin(), std::bit_xor<>());
    return d_xored.data();
}

double source_side::log_gain(const uint8_t* payload)
{
    // Two gains overlap by an unknown amount, so only the larger one is safe to count.
    double gain = 0;
    for (member& each : d_members)
        gain = std::max(gain, each.factor->log_gain(as_seen_by(each, payload)));
    return gain;
}

void source_side::learn(const uint8_t* payload)
{
    for (member& each : d_members)
        each.factor->learn(as_seen_by(each, payload));
}

} // namespace gr::jscc
