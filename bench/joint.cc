// SPDX-License-Identifier: GPL-3.0-or-later
#include "harness.h"

#include <fmt/core.h>
#include <fstream>
#include <gnuradio/jscc/hmm.h>
#include <gnuradio/jscc/ngram.h>
#include <gnuradio/jscc/turbo_code.h>

namespace bench {
namespace {

constexpr size_t frame_bytes = 1113;

//! Sends the file's second half to a model fitted on the first. Each pass begins anew,
//! since a model that had seen the frames before would have an easy time.
contestant
telemetry(std::string name, const byte_string& file, double ebn0_db, bool with_model)
{
    const size_t frames = file.size() / frame_bytes;
    const auto half = static_cast<std::ptrdiff_t>(frames / 2 * frame_bytes);
    const code::sptr code = turbo_code::make(8 * frame_bytes, "crc32");
    const source_model::sptr model =
        with_model ? ngram::make()->fit({ file.begin(), file.begin() + half }) : nullptr;
    const auto decoder = std::make_shared<frame_decoder>(code, model);
    const auto payloads = [file, frames, decoder, next = frames / 2]() mutable {
        if (next == frames) {
            next = frames / 2;
            decoder->reset();
        }
        bits payload;
        for (size_t i = 0; i < 8 * frame_bytes; ++i)
            payload.push_back((file[next * frame_bytes + i / 8] >> (7 - i % 8)) & 1);
        ++next;
        return payload;
    };
    return ours(std::move(name), { code, ebn0_db, payloads }, decoder);
}

} // namespace

link fast_source_link()
{
    const hmm::sptr fast =
        hmm::make({ { 0.1, 0.9 }, { 0.85, 0.15 } }, { { 0.95, 0.05 }, { 0.075, 0.925 } });
    const auto payloads = [fast, seed = uint64_t{ 0 }]() mutable {
        return fast->generate(16384, seed++);
    };
    return { turbo_code::make(16384), -1.0, payloads };
}

void joint_table(const settings& how)
{
    const link source = fast_source_link();
    std::vector<contestant> contestants{
        itpp_turbo(how),
        ours("fast source, k = 16384, -1.0 dB, learning",
             source,
             std::make_shared<frame_decoder>(source.sent_code(), hmm::make())),
    };

    std::ifstream in(how.telemetry, std::ios::binary);
    const byte_string file{ std::istreambuf_iterator<char>(in), {} };
    if (file.size() >= 2 * frame_bytes) {
        contestants.push_back(telemetry("telemetry at -2 dB, n-gram", file, -2, true));
        contestants.push_back(telemetry("telemetry at 3 dB, n-gram", file, 3, true));
        contestants.push_back(telemetry("telemetry at 3 dB, plain", file, 3, false));
    } else {
        fmt::print("\nn-gram: skipped; give --telemetry FILE, with frames of {} bytes\n",
                   frame_bytes);
    }
    race("Joint decoding, early stop", contestants, how);
}

} // namespace bench
