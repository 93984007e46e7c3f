// SPDX-License-Identifier: GPL-3.0-or-later
#include "harness.h"

#include <gnuradio/blocks/vector_sink.h>
#include <gnuradio/blocks/vector_source.h>
#include <gnuradio/jscc/standard_codes.h>
#include <gnuradio/top_block.h>
#include <gnuradio/trellis/pccc_decoder_blk.h>
#include <itpp/comm/turbo.h>
#include <malloc.h>

namespace bench {
namespace {

constexpr int block_size = 6144;
constexpr double ebn0_db = 0.6;

gr::trellis::fsm lte_constituent(bool with_systematic)
{
    std::vector<int> next_states;
    std::vector<int> outputs;
    for (int state = 0; state < 8; ++state) {
        for (int input = 0; input < 2; ++input) {
            const int contents = (input ^ __builtin_parity(state & 013)) << 3 | state;
            next_states.push_back(contents >> 1);
            outputs.push_back((with_systematic ? 2 * input : 0) +
                              __builtin_parity(contents & 015));
        }
    }
    return { 2, 8, with_systematic ? 4 : 2, next_states, outputs };
}

contestant gr_trellis(const char* name, gr::trellis::siso_type_t rule)
{
    return {
        name,
        [rule, source = link(lte_turbo_code(block_size), ebn0_db)](tally& sum) mutable {
            const link::frame sent = source.next();
            // Of each step's eight output words; it has no tails.
            std::vector<float> costs;
            for (int i = 0; i < 8 * block_size; ++i) {
                double cost = 0;
                for (int bit = 0; bit < 3; ++bit)
                    cost += std::pow(sent.samples[i / 8 * 3 + bit] + 1 -
                                         2 * ((i >> (2 - bit)) & 1),
                                     2);
                costs.push_back(
                    static_cast<float>(cost / 2 / source.sigma() / source.sigma()));
            }
            const itpp::ivec order = itpp::lte_turbo_interleaver_sequence(block_size);
            const gr::trellis::interleaver interleaver(
                block_size, std::vector<int>(order._data(), order._data() + block_size));
            const auto decoder = gr::trellis::pccc_decoder_b::make(lte_constituent(true),
                                                                   0,
                                                                   -1,
                                                                   lte_constituent(false),
                                                                   0,
                                                                   -1,
                                                                   interleaver,
                                                                   block_size,
                                                                   6,
                                                                   rule);
            const auto sink = gr::blocks::vector_sink_b::make();
            const auto graph = gr::make_top_block("gr-trellis");
            graph->connect(gr::blocks::vector_source_f::make(costs), 0, decoder, 0);
            graph->connect(decoder, 0, sink, 0);
            const double time = seconds_for([&] { graph->run(); });
            sum.add(time, sent.payload, sink->data().data());
        }
    };
}

contestant fixed(std::string name, const code::sptr& code, int iterations, int frames = 1)
{
    const link source(code, ebn0_db);
    return ours(
        std::move(name), source, fixed_decoder(code, source.sigma(), iterations), frames);
}

} // namespace

contestant itpp_turbo(const settings& how)
{
    link source(lte_turbo_code(block_size), ebn0_db);
    const auto codec = std::make_shared<itpp::Turbo_Codec>();
    const itpp::ivec polynomials("11 13");
    codec->set_parameters(polynomials,
                          polynomials,
                          4,
                          itpp::lte_turbo_interleaver_sequence(block_size),
                          6,
                          "LOGMAX");
    codec->set_awgn_channel_parameters(1, 2 * source.sigma() * source.sigma());
    return { "IT++ LOGMAX, LTE 6144, 6 iterations",
             [codec, source, trims = !how.keeps_heap](tally& sum) mutable {
                 const link::frame sent = source.next();
                 itpp::vec received(static_cast<int>(sent.samples.size()));
                 std::transform(sent.samples.begin(),
                                sent.samples.end(),
                                received._data(),
                                std::negate<>());
                 itpp::bvec decoded;
                 if (trims)
                     malloc_trim(0);
                 const double time =
                     seconds_for([&] { codec->decode(received, decoded); });
                 bits plain(decoded.size());
                 std::transform(decoded._data(),
                                decoded._data() + decoded.size(),
                                plain.begin(),
                                [](const itpp::bin& bit) { return bit.value(); });
                 sum.add(time, sent.payload, plain.data());
             } };
}

void turbo_table(const settings& how)
{
    const code::sptr lte = lte_turbo_code(block_size);
    const auto blind = std::make_shared<frame_decoder>(
        lte, nullptr, awgn::make(), decoder_options{ 6, false });
    race("Turbo at 0.6 dB, no early stop",
         { itpp_turbo(how),
           gr_trellis("gr-trellis sum-product", gr::trellis::TRELLIS_SUM_PRODUCT),
           gr_trellis("gr-trellis min-sum", gr::trellis::TRELLIS_MIN_SUM),
           fixed("jscc, LTE 6144, 6 iterations", lte, 6),
           fixed("jscc, LTE 6144, 5 iterations", lte, 5),
           ours("jscc, LTE 6144, 6 iterations, gain and noise unknown",
                { lte, ebn0_db },
                blind),
           fixed("jscc, turbo_code(6144), 6 iterations", turbo_code::make(block_size), 6),
           fixed("jscc, CCSDS 7136 rate 1/3, 6 iterations",
                 ccsds_turbo_code(7136, 1.0 / 3),
                 6),
           fixed("jscc, LTE 512 in batches of 16, 6 iterations",
                 lte_turbo_code(512),
                 6,
                 16) },
         how);
}

} // namespace bench
