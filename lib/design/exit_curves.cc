// SPDX-License-Identifier: GPL-3.0-or-later
#include "design/exit_curves.h"

#include "codes/shift_register.h"
#include "factors/source_factor.h"
#include "kernels/forward_backward.h"
#include "support/random.h"
#include <boost/math/quadrature/gauss.hpp>
#include <boost/random/normal_distribution.hpp>

namespace gr::jscc {
namespace {

constexpr size_t curve_points = 25;
constexpr size_t table_points = 2048;
constexpr double largest_deviation = 12;

double interpolate(const std::vector<double>& values, double share)
{
    const double place =
        std::clamp(share, 0.0, 1.0) * static_cast<double>(values.size() - 1);
    const size_t left = std::min(static_cast<size_t>(place), values.size() - 2);
    return values[left] +
           (place - static_cast<double>(left)) * (values[left + 1] - values[left]);
}

// Curves bend most near no information and near all, so that is where points lie closest.
double information_of_point(size_t point)
{
    return 0.5 - 0.5 * std::cos(M_PI * static_cast<double>(point) / (curve_points - 1));
}
double share_of_points(double information)
{
    return std::acos(1 - 2 * std::clamp(information, 0.0, 1.0)) / M_PI;
}

//! By the LLRs' standard deviation, in even steps.
const std::vector<double>& information_table()
{
    static const std::vector<double> table = [] {
        std::vector<double> values;
        for (size_t i = 0; i < table_points; ++i) {
            const double deviation =
                largest_deviation * static_cast<double>(i) / (table_points - 1);
            const auto loss = [&](double z) {
                return std::exp(-z * z / 2) *
                       std::log2(1 + std::exp(-deviation * (deviation / 2 + z)));
            };
            values.push_back(
                std::max(0.0,
                         1 - boost::math::quadrature::gauss<double, 100>::integrate(
                                 loss, -9.0, 9.0) /
                                 std::sqrt(2 * M_PI)));
        }
        return values;
    }();
    return table;
}

std::vector<float> gaussian_noise(size_t count, uint64_t seed)
{
    random_generator random(seed);
    std::vector<float> noise(count);
    std::generate(noise.begin(), noise.end(), [&] {
        return boost::random::normal_distribution<float>()(random);
    });
    return noise;
}

//! Beliefs about `bits` that hold this much information. Null stands for all zeros.
ratios
beliefs_with(double information, const std::vector<float>& noise, const uint8_t* bits)
{
    const auto deviation = static_cast<float>(std::sqrt(variance_at(information)));
    ratios beliefs(noise.size());
    for (size_t i = 0; i < noise.size(); ++i)
        beliefs[i] =
            deviation * (noise[i] + (bits && bits[i] ? deviation : -deviation) / 2);
    kernels::from_llr(beliefs.data(), 1, beliefs.data(), beliefs.size());
    return beliefs;
}

double information_in(const ratios& beliefs, const std::vector<uint8_t>& bits)
{
    return std::max(0.0,
                    kernels::log_support(beliefs.data(), bits.data(), bits.size()) /
                        M_LN2 / static_cast<double>(bits.size()));
}

} // namespace

double information_at(double llr_variance)
{
    return interpolate(information_table(), std::sqrt(llr_variance) / largest_deviation);
}

double variance_at(double information)
{
    const std::vector<double>& table = information_table();
    const auto above = std::upper_bound(table.begin() + 1, table.end() - 1, information);
    const double within = std::clamp(
        (information - above[-1]) / std::max(*above - above[-1], 1e-300), 0.0, 1.0);
    return std::pow((static_cast<double>(above - table.begin() - 1) + within) /
                        (table_points - 1) * largest_deviation,
                    2);
}

source_curve::source_curve(const source_sample& sample)
{
    const std::vector<float> noise = gaussian_noise(sample.bits.size(), 1);
    const auto factor = sample.model->make_factor(sample.bits.size());
    ratios extrinsic(sample.bits.size());
    for (size_t point = 0; point < curve_points; ++point) {
        factor->begin_frame();
        factor->update(
            beliefs_with(information_of_point(point), noise, sample.bits.data()).data(),
            extrinsic.data());
        d_out.push_back(information_in(extrinsic, sample.bits));
    }
}

double source_curve::operator()(double information_in) const
{
    return interpolate(d_out, share_of_points(information_in));
}

constituent_curve::constituent_curve(const polynomials& taps)
{
    // The code is linear, so the all-zero word stands for any; and noise has no order to
    // keep.
    const window_layout layout(1 << 16, 64);
    const shift_register encoder(taps);
    forward_backward passes(encoder.graph(), layout);
    const std::vector<uint8_t> zeros(layout.slots());
    const std::vector<float> input_noise = gaussian_noise(layout.slots(), 2);
    const std::vector<float> parity_noise = gaussian_noise(layout.slots(), 3);
    std::vector<ratios> priors;
    for (size_t point = 0; point < curve_points; ++point)
        priors.push_back(beliefs_with(information_of_point(point), input_noise, nullptr));

    ratios extrinsic(layout.slots());
    for (size_t point = 0; point < curve_points; ++point) {
        const ratios parity =
            beliefs_with(information_of_point(point), parity_noise, nullptr);
        std::vector<double>& row = d_out.emplace_back();
        for (const ratios& prior : priors) {
            passes.restart(std::vector<float>(encoder.graph().states, 1));
            passes.run({ { prior.data(), parity.data() }, { extrinsic.data() } });
            row.push_back(information_in(extrinsic, zeros));
        }
    }
}

double constituent_curve::operator()(double about_input, double about_parity) const
{
    const double place = share_of_points(about_parity) * (curve_points - 1);
    const size_t row = std::min(static_cast<size_t>(place), curve_points - 2);
    const double column = share_of_points(about_input);
    const double lower = interpolate(d_out[row], column);
    return lower + (place - static_cast<double>(row)) *
                       (interpolate(d_out[row + 1], column) - lower);
}

} // namespace gr::jscc
