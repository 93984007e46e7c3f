// SPDX-License-Identifier: GPL-3.0-or-later
#include "harness.h"

#include <algorithm>
#include <boost/random/normal_distribution.hpp>
#include <fmt/core.h>

namespace bench {

void tally::add(double time, const bits& sent, const uint8_t* decoded)
{
    seconds += time;
    payload_bits += static_cast<double>(sent.size());
    ++frames;
    wrong_frames += !std::equal(sent.begin(), sent.end(), decoded);
}

link::link(code::sptr code, double ebn0_db, std::function<bits()> payloads)
    : d_code(std::move(code)),
      d_sigma(noise_sigma(ebn0_db, d_code->rate())),
      d_payloads(std::move(payloads))
{
}

link::frame link::next()
{
    frame made{ d_payloads ? d_payloads() : bits(d_code->k()), {} };
    if (!d_payloads)
        std::generate(
            made.payload.begin(), made.payload.end(), [&] { return d_random() & 1; });
    boost::random::normal_distribution<double> noise(0, d_sigma);
    for (const uint8_t bit : d_code->encode(made.payload))
        made.samples.push_back(static_cast<float>(2 * bit - 1 + noise(d_random)));
    return made;
}

std::vector<link::frame> link::next(size_t count)
{
    std::vector<frame> frames(count);
    std::generate(frames.begin(), frames.end(), [&] { return next(); });
    return frames;
}

contestant
ours(std::string name, link source, std::shared_ptr<frame_decoder> decoder, int frames)
{
    return { std::move(name),
             [source = std::move(source), decoder = std::move(decoder), frames](
                 tally& sum) mutable {
                 for (const link::frame& sent : source.next(frames)) {
                     decode_result result;
                     const double time =
                         seconds_for([&] { result = decoder->decode(sent.samples); });
                     sum.add(time, sent.payload, result.bits.data());
                 }
             } };
}

std::shared_ptr<frame_decoder>
fixed_decoder(const code::sptr& code, double sigma, int iterations)
{
    return std::make_shared<frame_decoder>(
        code, nullptr, awgn::make(sigma), decoder_options{ iterations, false });
}

void race(const std::string& title,
          const std::vector<contestant>& contestants,
          const settings& how)
{
    std::vector<std::vector<double>> speeds(contestants.size());
    std::vector<tally> totals(contestants.size());
    for (int round = 0; round < how.rounds; ++round) {
        for (size_t i = 0; i < contestants.size(); ++i) {
            tally turn;
            for (double spent = 0; spent < how.seconds_per_turn;)
                spent += seconds_for([&] { contestants[i].call(turn); });
            speeds[i].push_back(turn.payload_bits / turn.seconds / 1e6);
            totals[i].frames += turn.frames;
            totals[i].wrong_frames += turn.wrong_frames;
        }
    }

    fmt::print("\n| {} | Mbit/s | times the first | wrong frames |\n|---|---|---|---|\n",
               title);
    for (std::vector<double>& rounds : speeds)
        std::sort(rounds.begin(), rounds.end());
    for (size_t i = 0; i < contestants.size(); ++i) {
        const double median = speeds[i][how.rounds / 2];
        const std::string errors =
            totals[i].frames > 0
                ? fmt::format("{} of {}", totals[i].wrong_frames, totals[i].frames)
                : "";
        fmt::print("| {} | {:.3g} | {:.3g} | {} |\n",
                   contestants[i].name,
                   median,
                   median / speeds.front()[how.rounds / 2],
                   errors);
    }
    std::fflush(stdout);
}

} // namespace bench
