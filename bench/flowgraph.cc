// SPDX-License-Identifier: GPL-3.0-or-later
#include "harness.h"

#include <fmt/core.h>
#include <gnuradio/blocks/null_sink.h>
#include <gnuradio/blocks/vector_sink.h>
#include <gnuradio/blocks/vector_source.h>
#include <gnuradio/jscc/burst_modem.h>
#include <gnuradio/jscc/decoder.h>
#include <gnuradio/jscc/hmm.h>
#include <gnuradio/jscc/ldpc_code.h>
#include <gnuradio/jscc/standard_codes.h>
#include <gnuradio/top_block.h>

namespace bench {
namespace {

double run_chain(const std::vector<gr::basic_block_sptr>& chain)
{
    const auto graph = gr::make_top_block("bench");
    for (size_t i = 1; i < chain.size(); ++i)
        graph->connect(chain[i - 1], 0, chain[i], 0);
    return seconds_for([&] { graph->run(); });
}

std::vector<gr::tag_t> length_tags(size_t frames, size_t length)
{
    std::vector<gr::tag_t> tags(frames);
    for (size_t i = 0; i < frames; ++i) {
        tags[i].offset = i * length;
        tags[i].key = pmt::mp("packet_len");
        tags[i].value = pmt::from_uint64(length);
    }
    return tags;
}

contestant in_flowgraph(std::string name, const code::sptr& code, int iterations, int threads)
{
    return { std::move(name), [=, source = link(code, 0.6)](tally& sum) mutable {
                constexpr size_t frames = 400;
                std::vector<bits> payloads;
                std::vector<float> samples;
                for (size_t i = 0; i < frames; ++i) {
                    link::frame sent = source.next();
                    payloads.push_back(std::move(sent.payload));
                    samples.insert(samples.end(), sent.samples.begin(), sent.samples.end());
                }
                decoder_block_options options;
                options.max_iterations = iterations;
                options.early_stop = false;
                options.threads = threads;
                const auto sink = gr::blocks::vector_sink_b::make(1, static_cast<int>(frames * code->k()));
                const double time = run_chain({ gr::blocks::vector_source_f::make(samples, false, 1, length_tags(frames, code->n())),
                                                decoder::make(code, nullptr, awgn::make(source.sigma()), options), sink });
                const bits decoded = sink->data();
                for (size_t i = 0; i < frames; ++i)
                    sum.add(time / frames, payloads[i], &decoded.at(i * code->k()));
            } };
}

contestant encoding(std::string name, const code::sptr& code)
{
    return { std::move(name), [code, random = std::mt19937(1)](tally& sum) mutable {
                bits payload(code->k());
                std::generate(payload.begin(), payload.end(), [&] { return random() & 1; });
                sum.seconds += seconds_for([&] { code->encode(payload); });
                sum.payload_bits += static_cast<double>(code->k());
            } };
}

void race_encoder(const std::string& name, const code::sptr& code, int iterations, const settings& how)
{
    const link source(code, 2);
    race(name, { ours(fmt::format("decoder, {} iterations", iterations), source, fixed_decoder(code, source.sigma(), iterations)), encoding("encoder", code) }, how);
}

} // namespace

void flowgraph_table(const settings& how)
{
    for (const auto& [name, code] : { std::pair("LTE 6144", lte_turbo_code(6144)), std::pair("turbo_code(16384)", turbo_code::make(16384)) }) {
        const link source(code, 0.6);
        race(fmt::format("{}, 6 iterations", name),
             { ours("frame_decoder", source, fixed_decoder(code, source.sigma(), 6)), in_flowgraph("decoder block", code, 6, 1), in_flowgraph("decoder block, 2 threads", code, 6, 2), encoding("encoder", code) },
             how);
    }
    if (!how.matrix.empty())
        race_encoder("LDPC", ldpc_code::make(how.matrix), 10, how);
}

void modem_table(const settings&)
{
    constexpr size_t frames = 40;
    constexpr int sps = 4;
    constexpr double esn0_db = -4.6; // plain decoding's threshold
    const code::sptr code = turbo_code::make(16384);
    link source(code, 0);
    bits sent;
    for (size_t i = 0; i < frames; ++i) {
        const bits codeword = code->encode(source.next().payload);
        sent.insert(sent.end(), codeword.begin(), codeword.end());
    }
    const auto recording = gr::blocks::vector_sink_c::make();
    run_chain({ gr::blocks::vector_source_b::make(sent, false, 1, length_tags(frames, code->n())), burst_transmitter::make(code->n(), sps, 1), recording });

    std::vector<gr_complex> samples = recording->data();
    std::mt19937 random(1);
    std::normal_distribution<float> noise(0, static_cast<float>(std::sqrt(sps / 2.0 * std::pow(10, -esn0_db / 10))));
    for (size_t i = 0; i < samples.size(); ++i)
        samples[i] = samples[i] * gr_complex(std::polar(1.0, 0.02 * static_cast<double>(i))) + gr_complex(noise(random), noise(random));

    const auto decoding = decoder::make(code, hmm::make(), llr::make());
    const double time = run_chain({ gr::blocks::vector_source_c::make(samples), burst_receiver::make(code->n(), sps), decoding, gr::blocks::null_sink::make(1) });
    fmt::print("\nBurst receiver and blind decoder, k = 16384, Es/N0 {} dB: {:.2f} Msample/s, {} of {} frames ok\n", esn0_db, static_cast<double>(samples.size()) / time / 1e6, decoding->frames_ok(), frames);
}

} // namespace bench
