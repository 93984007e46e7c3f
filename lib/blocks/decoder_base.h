// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/model_commands.h"
#include "blocks/payload_format.h"
#include "blocks/status_message.h"
#include <atomic>
#include <gnuradio/jscc/decoder.h>

namespace gr::jscc {

inline bool takes_side(const decoder_block_options& options)
{
    return options.side_input || options.correlation;
}

//! Hard bits as soft values.
inline std::vector<float> to_soft(const uint8_t* bits, size_t count)
{
    std::vector<float> soft(count);
    std::transform(
        bits, bits + count, soft.begin(), [](uint8_t bit) { return bit ? 1.0F : -1.0F; });
    return soft;
}

//! The decoder, its counters and its message ports, under the interface `Public`.
template <class Public>
class decoder_base : public Public
{
public:
    uint64_t frames_ok() const override { return d_ok; }
    uint64_t frames_failed() const override { return d_failed; }
    source_model::sptr source() const override { return d_decoders.source(); }

protected:
    decoder_base(const code::sptr& code,
                 const source_model::sptr& source,
                 const channel_model::sptr& channel,
                 const decoder_block_options& options)
        : d_options(options),
          d_payload(code, options.packed),
          d_rate(code->rate()),
          d_decoders(options.threads, code->n(), [&] {
              return std::make_unique<frame_decoder>(
                  code, source, channel, options, options.correlation);
          })
    {
        require(!options.side_input || options.correlation || source,
                "side_input needs a model of payload XOR side, such as source=hmm()");
        this->message_port_register_out(d_status_port);
        this->message_port_register_out(pmt::mp("reply"));
        this->message_port_register_in(pmt::mp("command"));
        this->set_msg_handler(pmt::mp("command"), [this](const pmt::pmt_t& message) {
            for (const pmt::pmt_t& reply :
                 run_model_commands(message, d_decoders, *this->d_logger))
                this->message_port_pub(pmt::mp("reply"), reply);
        });
    }

    //! Counts the frame and publishes its status. Returns whether to pass it on.
    bool report(const decode_result& result)
    {
        if (result.sign_is_inverted)
            this->d_logger->warn("{:s}", inverted_sign_warning);
        const uint64_t number = d_ok + d_failed;
        ++(result.ok ? d_ok : d_failed);
        if (!pmt::is_null(this->message_subscribers(d_status_port))) {
            pmt::pmt_t status = status_message(result, d_rate);
            for (const auto& [key, count] :
                 { std::pair("frames_malformed", this->frames_malformed()),
                   std::pair("frames_failed", frames_failed()),
                   std::pair("frames_ok", frames_ok()),
                   std::pair("frame", number) })
                status = pmt::dict_add(
                    status, pmt::mp(key), pmt::from_long(static_cast<long>(count)));
            this->message_port_pub(d_status_port, status);
        }
        return result.ok || !d_options.drop_failed;
    }

    const decoder_block_options d_options;
    const payload_format d_payload;
    const double d_rate;
    decoder_pool d_decoders;
    const pmt::pmt_t d_ok_key = pmt::mp("ok");

private:
    const pmt::pmt_t d_status_port = pmt::mp("status");
    std::atomic<uint64_t> d_ok{ 0 };
    std::atomic<uint64_t> d_failed{ 0 };
};

} // namespace gr::jscc
