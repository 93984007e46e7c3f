// SPDX-License-Identifier: GPL-3.0-or-later
#include "design/exit_analysis.h"

#include "design/gaussian_beliefs.h"
#include "kernels/simd.h"
#include "support/parallel.h"
#include <cmath>

namespace gr::jscc {
namespace {

constexpr double converged = 0.995; // what lies beyond is the error floor's matter
//! Few systematic bits start the decoder, so a frame whose few are noisy fails. The
//! analysis is of one that is this many standard deviations worse than the mean.
constexpr double unlucky_deviations = 2.5;

//! Of the channel, a little above the Shannon limit.
double certainty_near_limit(const source_model& source, double rate)
{
    const double entropy =
        source.entropy_rate() / static_cast<double>(source.bits_per_symbol());
    double variance = 0.01;
    while (information_at(variance) < entropy * rate && variance < 30)
        variance *= 1.05;
    return certainty_at(1.2 * variance);
}

} // namespace

double channel_variance(double ebn0_db, double rate)
{
    return 8 * rate * std::pow(10, ebn0_db / 10);
}

class exit_analysis::loop
{
public:
    loop(const exit_analysis& analysis, const code_shape& code, double ebn0_db)
        : d_analysis(analysis),
          d_code(code),
          d_sent(code.sent_shares()),
          d_channel(channel_variance(ebn0_db, code.rate)),
          d_variances(code.parts.size())
    {
        const double sent = code.systematic * static_cast<double>(analysis.d_k);
        const double spread = std::sqrt(4 / (sent * certainty_at(d_channel)));
        d_systematic = code.systematic / (1 + unlucky_deviations * spread);
    }

    double code_certainty() const
    {
        return mean_over_bits(1, [](double certainty) { return certainty; });
    }

    void run_constituents(double given_to_source)
    {
        for (size_t c = 0; c < d_variances.size(); ++c) {
            const code_shape::part& part = d_code.parts[c];
            d_variances[c] = 0;
            const double prior = mean_over_bits(part.coverage, [&](double others) {
                return d_analysis.d_source.certainty(given_to_source, others);
            });
            d_variances[c] = d_analysis.d_constituents[part.constituent].variance(
                prior, d_sent[c] * certainty_at(d_channel));
        }
    }

private:
    //! Of a function of what the code knows of a bit, over those within `coverage`.
    template <class Function>
    double mean_over_bits(double coverage, const Function& of_certainty) const
    {
        double sum = 0;
        d_code.each_class_of_bits([&](double share, double least_coverage) {
            if (least_coverage > coverage)
                return;
            double variance = 0;
            for (size_t c = 0; c < d_variances.size(); ++c)
                variance +=
                    d_code.parts[c].coverage >= least_coverage ? d_variances[c] : 0;
            sum +=
                share * (d_systematic * of_certainty(certainty_at(variance + d_channel)) +
                         (1 - d_systematic) * of_certainty(certainty_at(variance)));
        });
        return sum / coverage;
    }

    const exit_analysis& d_analysis;
    const code_shape& d_code;
    const std::vector<double> d_sent;
    const double d_channel;
    double d_systematic;
    std::vector<double> d_variances;
};

exit_analysis::exit_analysis(const source_sample& sample, size_t k, double rate)
    : d_k(k), d_source(sample)
{
    const double channel = certainty_near_limit(*sample.model, rate);
    d_constituents = in_parallel(constituent_pool(), [&](const polynomials& taps) {
        const denormals_flushed fast_arithmetic;
        return constituent_curve(taps, channel);
    });
}

bool exit_analysis::converges(const code_shape& code,
                              double ebn0_db,
                              int iterations) const
{
    loop decoder(*this, code, ebn0_db);
    double before = -1;
    for (int done = 0; done <= iterations; ++done) {
        const double known = decoder.code_certainty();
        if (d_source.certainty(known, known) > converged)
            return true;
        if (known < before + 1e-4)
            break;
        before = known;
        decoder.run_constituents(known);
    }
    return false;
}

double exit_analysis::threshold_db(const code_shape& code, int iterations) const
{
    double low = -30;
    double high = 15;
    while (high - low > 0.001) {
        const double middle = (low + high) / 2;
        (converges(code, middle, iterations) ? high : low) = middle;
    }
    return high;
}

double exit_analysis::code_out(const code_shape& code,
                               double ebn0_db,
                               double given_to_source) const
{
    loop decoder(*this, code, ebn0_db);
    for (int done = 0; done < 100; ++done)
        decoder.run_constituents(given_to_source);
    return decoder.code_certainty();
}

} // namespace gr::jscc
