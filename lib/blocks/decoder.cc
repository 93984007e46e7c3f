// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/decoder_base.h"
#include "blocks/framed_block.h"
#include "blocks/ports.h"

namespace gr::jscc {
namespace {

std::vector<frame_format> input_formats(const code& code,
                                        const decoder_block_options& options)
{
    std::vector<frame_format> formats{ { options.hard_input ? 1 : sizeof(float),
                                         code.n() } };
    if (takes_side(options))
        formats.push_back({ 1, code.k() });
    return formats;
}

io_signature::sptr input_ports(const code& code, const decoder_block_options& options)
{
    std::vector<int> sizes;
    for (const frame_format& format : input_formats(code, options))
        sizes.push_back(static_cast<int>(format.item_size));
    return ports(sizes);
}

std::vector<int> output_sizes(const decoder_block_options& options)
{
    std::vector<int> sizes(1 + options.output_llr + options.bad_state, sizeof(float));
    sizes.front() = 1;
    return sizes;
}

//! Negative if `a` comes before `b`. Numbered frames stay paired even if whole frames
//! vanish; others are paired by counting.
int compare(const frame& a, const frame& b)
{
    const bool numbered = a.number() && b.number();
    const uint64_t first = numbered ? *a.number() : a.position;
    const uint64_t second = numbered ? *b.number() : b.position;
    return (first > second) - (first < second);
}

class decoder_impl : public decoder_base<decoder>, public framed_block
{
public:
    decoder_impl(const code::sptr& code,
                 const source_model::sptr& source,
                 const channel_model::sptr& channel,
                 const decoder_block_options& options)
        : block("decoder", input_ports(*code, options), ports(output_sizes(options))),
          decoder_base(code, source, channel, options),
          framed_block(input_formats(*code, options),
                       output_sizes(options).size(),
                       options.length_tag_key)
    {
        d_decoders.on_done([this] { wake(); });
    }

    ~decoder_impl() override { d_decoders.wait(); }

    bool stop() override
    {
        d_decoders.wait();
        return framed_block::stop();
    }

    uint64_t frames_malformed() const override { return d_malformed.count(); }

private:
    bool can_process() override
    {
        const bool must_drain = !d_decoding.empty() && has_ended(0);
        return d_decoders.has_result() || has_whole_input() || must_drain;
    }

    bool has_whole_input()
    {
        if (arrived(0).empty() || !takes_side(d_options))
            return !arrived(0).empty();
        while (!arrived(1).empty() && compare(arrived(1).front(), arrived(0).front()) < 0)
            take(1); // its frame was lost
        return !arrived(1).empty() || has_ended(1);
    }

    //! The side bits of a frame; none if they were lost.
    std::vector<uint8_t> side_for(const frame& in)
    {
        if (!takes_side(d_options) || arrived(1).empty() ||
            compare(arrived(1).front(), in) != 0)
            return {};
        try {
            frame side = take(1);
            require_bits("side", side.bytes);
            return std::move(side.bytes);
        } catch (const std::invalid_argument& error) {
            d_malformed.report(error.what());
            return {};
        }
    }

    void process() override
    {
        if (!d_decoders.has_result() && d_decoders.has_room() && has_whole_input()) {
            submit(take(0));
            return;
        }
        frame in = std::move(d_decoding.front());
        d_decoding.pop_front();
        pass_on(in, d_decoders.collect());
        recycle(0, std::move(in));
    }

    void submit(frame in)
    {
        std::vector<uint8_t> side = side_for(in);
        const bool side_is_lost = takes_side(d_options) && side.empty();
        if (d_options.hard_input)
            in.bytes = frame::of(to_soft(in.bytes.data(), in.items)).bytes;
        const frame& kept = d_decoding.emplace_back(std::move(in));
        d_decoders.submit(
            { kept.as<float>(), kept.items, std::move(side), side_is_lost });
    }

    void pass_on(const frame& in, const decode_result& result)
    {
        if (!report(result))
            return;
        std::vector<frame> outputs{ frame::of(d_payload.from_bits(result.bits)) };
        if (d_options.output_llr)
            outputs.push_back(frame::of(result.llr));
        if (d_options.bad_state)
            outputs.push_back(frame::of(result.bad_state));
        for (size_t port = 0; port < outputs.size(); ++port) {
            outputs[port].inherit_tags(in);
            outputs[port].set_tag(d_ok_key, pmt::from_bool(result.ok));
            emit(port, std::move(outputs[port]));
        }
    }

    std::deque<frame> d_decoding; //!< Submitted, and not yet collected.
};

} // namespace

decoder::sptr decoder::make(const code::sptr& code,
                            const source_model::sptr& source,
                            const channel_model::sptr& channel,
                            const decoder_block_options& options)
{
    require_code(code);
    return gnuradio::make_block_sptr<decoder_impl>(code, source, channel, options);
}

} // namespace gr::jscc
