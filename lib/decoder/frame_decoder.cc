// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/jscc/frame_decoder.h>

#include "decoder/factor_graph.h"
#include "support/require_code.h"

namespace gr::jscc {
namespace {

//! A trace holds one float for each payload bit and iteration: 1 GiB at this limit.
constexpr size_t max_trace_values = size_t{ 1 } << 28;

} // namespace

frame_decoder::frame_decoder(code::sptr code,
                             source_model::sptr source,
                             channel_model::sptr channel,
                             const decoder_options& options,
                             source_model::sptr correlation)
    : d_code(std::move(code)),
      d_channel(std::move(channel)),
      d_options(options),
      d_correlation(std::move(correlation))
{
    require_code(d_code);
    require(d_channel != nullptr, "channel is None; give a channel model such as awgn()");
    require_range("max_iterations", options.max_iterations, 1, iteration_limit);
    require_range("source_interval", options.source_interval, 0, iteration_limit);
    require(!options.trace || d_code->k() * options.max_iterations <= max_trace_values,
            "a trace of {} iterations of {} bits is too large; their product may be at "
            "most {}",
            options.max_iterations,
            d_code->k(),
            max_trace_values);
    set_source(std::move(source));
}

frame_decoder::~frame_decoder() = default;

void frame_decoder::require_frame(size_t count) const
{
    require(count == d_code->n(),
            "soft has {} values; a frame of this code has {}",
            count,
            d_code->n());
}

decode_result frame_decoder::decode_plain(const float* soft, size_t count)
{
    require_frame(count);
    const std::lock_guard lock(d_mutex);
    return d_graph->decode(soft, {}, false);
}

decode_result
frame_decoder::decode(const float* soft, size_t count, const std::vector<uint8_t>& side)
{
    require_frame(count);
    require(!d_correlation || !side.empty(),
            "side is missing; a correlation model needs it");
    const std::lock_guard lock(d_mutex);
    return d_graph->decode(soft, side, true);
}

void frame_decoder::learn(const std::vector<uint8_t>& payload,
                          const std::vector<uint8_t>& side)
{
    require_payload(*d_code, payload);
    const std::lock_guard lock(d_mutex);
    d_graph->learn(payload.data(), side);
}

void frame_decoder::reset()
{
    const std::lock_guard lock(d_mutex);
    d_graph = std::make_unique<factor_graph>(
        d_code, d_source, *d_channel, d_options, d_correlation);
}

source_model::sptr frame_decoder::source() const
{
    const std::lock_guard lock(d_mutex);
    return d_graph->source();
}

void frame_decoder::set_source(source_model::sptr source)
{
    auto graph = std::make_unique<factor_graph>(
        d_code, source, *d_channel, d_options, d_correlation);
    const std::lock_guard lock(d_mutex);
    d_graph = std::move(graph);
    d_source = std::move(source);
}

supertrellis_kind frame_decoder::supertrellis() const
{
    const std::lock_guard lock(d_mutex);
    return d_graph->supertrellis();
}

} // namespace gr::jscc
