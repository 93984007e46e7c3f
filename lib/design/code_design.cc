// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/jscc/code_design.h>

#include "codes/frame_check.h"
#include "design/exit_search.h"
#include "kernels/simd.h"
#include "support/random.h"
#include "support/require.h"
#include <algorithm>
#include <boost/random/normal_distribution.hpp>
#include <future>
#include <gnuradio/jscc/frame_decoder.h>

namespace gr::jscc {
namespace {

constexpr size_t contenders = 14;
constexpr size_t heat_bits = 1 << 21;
constexpr size_t finalists = 6;
constexpr size_t final_bits = 12 << 20;
constexpr size_t longest_trial_frame = 16384;
constexpr size_t chart_points = 101;
// How much better than the default a code must seem: more than the method's own error.
constexpr double margin_if_tried_db = 0.04;
constexpr double margin_if_predicted_db = 0.2;

struct contender {
    exit_search::candidate predicted;
    turbo_options options;
    double needs_db;
};

//! EXIT analysis knows nothing of finite frames and error floors; real decoding does.
struct trial {
    size_t k;
    uint64_t seed;
    size_t bits;
    double good_per_bad; //!< Frames, at the Eb/N0 that is sought.
    const source_sample& sample;

    double needs_db(const turbo_options& options, double ebn0_db) const;

    //! Measures each, and sorts them best first.
    void rank(std::vector<contender>& field) const
    {
        std::vector<std::future<double>> results;
        results.reserve(field.size());
        for (const contender& each : field)
            results.push_back(std::async(std::launch::async, [&] {
                return needs_db(each.options, each.needs_db + 0.1);
            }));
        for (size_t i = 0; i < field.size(); ++i)
            field[i].needs_db = results[i].get();
        std::stable_sort(
            field.begin(), field.end(), [](const contender& a, const contender& b) {
                return a.needs_db < b.needs_db;
            });
    }
};

// A staircase: one step down after each good frame, and good_per_bad up after a bad one.
// Every code meets the same data and noise.
double trial::needs_db(const turbo_options& options, double ebn0_db) const
{
    const code::sptr code = turbo_code::make(k, "", seed, options);
    frame_decoder decoder(code, sample.model, llr::make(), { 100 });
    const size_t frames = std::min<size_t>(bits / k, 4000);
    const size_t settling = frames / 8;
    const double step_db = 8 / std::sqrt(static_cast<double>(k)) / good_per_bad;
    double sum = 0;
    for (size_t frame = 0; frame < frames; ++frame) {
        const auto first = sample.bits.begin() + static_cast<std::ptrdiff_t>(frame * k);
        const std::vector<uint8_t> payload(first, first + static_cast<std::ptrdiff_t>(k));
        const double sigma = noise_sigma(ebn0_db, code->rate());
        random_generator random = generator_for(purpose::channel, frame);
        std::vector<float> soft;
        for (const uint8_t bit : code->encode(payload))
            soft.push_back(static_cast<float>(
                (2 * bit - 1 +
                 sigma * boost::random::normal_distribution<double>()(random)) *
                2 / sigma / sigma));
        sum += frame < settling ? 0 : ebn0_db;
        ebn0_db = std::min(ebn0_db + (decoder.decode(soft).bits == payload
                                          ? -step_db
                                          : good_per_bad * step_db),
                           20.0);
    }
    return sum / static_cast<double>(frames - settling);
}

} // namespace

code_design design_code(const source_model& source,
                        size_t k,
                        double rate,
                        const std::string& crc,
                        uint64_t seed)
{
    require_range("k", k, turbo_code::min_k, turbo_code::max_k);
    require_range("rate", rate, 0.2, 0.9);
    frame_check::named(crc);
    const denormals_flushed fast_arithmetic;
    const exit_search search(source_sample(source, 1 << 17), rate);
    std::vector<contender> field;
    for (const exit_search::candidate& candidate : search.best(contenders))
        field.push_back(
            { candidate, search.options_of(candidate), candidate.threshold_db });
    // A short frame may fail to start where the endless one of the analysis just does.
    for (size_t i = 0, count = field.size(); i < count; ++i) {
        const exit_search::candidate safer =
            search.with_more_systematic(field[i].predicted);
        field.push_back({ safer, search.options_of(safer), safer.threshold_db });
    }
    contender usual{ search.default_code(), {}, 0 };
    usual.options.rate = rate;
    usual.needs_db = usual.predicted.threshold_db;

    const source_sample sample(source, final_bits);
    if (sample.is_cheap) {
        const trial heat{ std::min(k, longest_trial_frame), seed, heat_bits, 9, sample };
        heat.rank(field);
        field.resize(std::min(field.size(), finalists));
        field.push_back(usual);
        field.back().needs_db += 0.3; // where the heat would have put it
        const trial last{ heat.k, seed, final_bits, 49, sample };
        last.rank(field);
        usual = *std::find_if(field.begin(), field.end(), [](const contender& each) {
            return each.options.constituents.empty();
        });
    }
    const double margin_db =
        sample.is_cheap ? margin_if_tried_db : margin_if_predicted_db;
    const contender& winner =
        field.front().needs_db < usual.needs_db - margin_db ? field.front() : usual;

    code_design design;
    design.options = winner.options;
    design.code = turbo_code::make(k, crc, seed, design.options);
    design.predicted_ebn0_db = winner.predicted.threshold_db;
    if (sample.is_cheap) {
        design.tried_ebn0_db = winner.needs_db;
        design.default_ebn0_db = usual.needs_db;
    }
    for (size_t point = 0; point < chart_points; ++point) {
        const double information = static_cast<double>(point) / (chart_points - 1);
        design.information_in.push_back(information);
        design.source_out.push_back(search.source_out(information));
        design.code_out.push_back(
            search.code_out(winner.predicted, design.predicted_ebn0_db, information));
    }
    return design;
}

turbo_code::sptr matched_code(const source_model& source,
                              size_t k,
                              double rate,
                              const std::string& crc,
                              uint64_t seed)
{
    return design_code(source, k, rate, crc, seed).code;
}

} // namespace gr::jscc
