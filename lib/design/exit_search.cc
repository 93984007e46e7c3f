// SPDX-License-Identifier: GPL-3.0-or-later
#include "design/exit_search.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace gr::jscc {
namespace {

//! Weak constituents start decoding early; strong ones finish it.
constexpr std::array<std::array<unsigned, 2>, 7> pool{ { { 013, 017 },
                                                         { 017, 015 },
                                                         { 037, 021 },
                                                         { 07, 05 },
                                                         { 07, 06 },
                                                         { 07, 04 },
                                                         { 03, 02 } } };
constexpr size_t most_constituents = 5;
constexpr size_t last_of_eight_states = 2;
constexpr int iterations_allowed = 45;
constexpr double converged = 0.9995;
//! With fewer systematic bits a blind decoder finds no start.
constexpr double least_systematic = 0.08;

polynomials taps_of(size_t index) { return { pool[index].begin(), pool[index].end() }; }

//! Calls `visit` on every multiset of pool indices that extends `chosen`.
template <class Visit>
void each_choice(std::vector<size_t>& chosen, const Visit& visit)
{
    if (chosen.size() >= 2)
        visit(chosen);
    for (size_t next = chosen.empty() ? 0 : chosen.back();
         chosen.size() < most_constituents && next < pool.size();
         ++next) {
        chosen.push_back(next);
        each_choice(chosen, visit);
        chosen.pop_back();
    }
}

} // namespace

//! The decoder's loop, on variances instead of beliefs.
class exit_search::iteration
{
public:
    iteration(const exit_search& search, const candidate& code, double ebn0_db)
        : d_search(search),
          d_code(code),
          d_shares(search.parity_shares(code)),
          d_channel(8 * search.d_rate * std::pow(10, ebn0_db / 10)),
          d_variances(code.constituents.size())
    {
    }

    double of_constituents() const
    {
        return std::accumulate(d_variances.begin(), d_variances.end(), 0.0);
    }

    double with_systematic(double variance) const
    {
        return d_code.systematic * information_at(variance + d_channel) +
               (1 - d_code.systematic) * information_at(variance);
    }

    void run_constituents(double source_variance)
    {
        for (size_t c = 0; c < d_variances.size(); ++c) {
            d_variances[c] = 0;
            const double prior = with_systematic(of_constituents() + source_variance);
            d_variances[c] = variance_at(d_search.d_curves[d_code.constituents[c]](
                prior, d_shares[c] * information_at(d_channel)));
        }
    }

    bool converges()
    {
        double before = -1;
        for (int done = 0; done < iterations_allowed; ++done) {
            const double known = with_systematic(of_constituents());
            if (known > converged || known < before + 1e-5)
                return known > converged;
            before = known;
            run_constituents(variance_at(d_search.d_source(known)));
        }
        return false;
    }

private:
    const exit_search& d_search;
    const candidate& d_code;
    const std::vector<double> d_shares;
    const double d_channel;
    std::vector<double> d_variances;
};

exit_search::exit_search(const source_sample& sample, double rate)
    : d_rate(rate), d_source(sample)
{
    for (size_t index = 0; index < pool.size(); ++index)
        d_curves.emplace_back(taps_of(index));
}

// The share of each constituent's parity that is sent; all 0 if the rate cannot be met.
std::vector<double> exit_search::parity_shares(const candidate& code) const
{
    std::vector<double> shares(code.weights.size());
    double left = 1 / d_rate - code.systematic;
    if (left <= 0 || left > static_cast<double>(shares.size()) + 1e-9)
        return shares;
    while (left > 1e-9) { // what a full stream cannot take goes to the others
        double open_weight = 0;
        for (size_t c = 0; c < shares.size(); ++c)
            open_weight += shares[c] < 1 ? code.weights[c] : 0;
        const double per_weight = left / open_weight;
        for (size_t c = 0; c < shares.size(); ++c) {
            const double taken = std::min(1 - shares[c], per_weight * code.weights[c]);
            shares[c] = taken == 1 - shares[c] ? 1 : shares[c] + taken;
            left -= taken;
        }
    }
    return shares;
}

void exit_search::find_threshold(candidate& code) const
{
    double low = -20;
    code.threshold_db = 12;
    while (code.threshold_db - low > 0.004) {
        const double middle = (low + code.threshold_db) / 2;
        (iteration(*this, code, middle).converges() ? code.threshold_db : low) = middle;
    }
}

void exit_search::improve(candidate& code) const
{
    for (double step = 1.5; step > 1.04;) {
        const double before = code.threshold_db;
        for (size_t knob = 0; knob <= code.weights.size(); ++knob) {
            for (const double factor : { step, 1 / step }) {
                candidate changed = code;
                double& value = knob < code.weights.size() ? changed.weights[knob]
                                                           : changed.systematic;
                value = std::clamp(value * factor,
                                   knob < code.weights.size() ? 0.15 : least_systematic,
                                   1.0);
                find_threshold(changed);
                if (changed.threshold_db < code.threshold_db)
                    code = changed;
            }
        }
        step = code.threshold_db < before ? step : std::sqrt(step);
    }
}

exit_search::candidate exit_search::default_code() const
{
    const size_t count =
        std::max<size_t>(2, static_cast<size_t>(std::ceil(1 / d_rate - 1 - 1e-9)));
    candidate code{ std::vector<size_t>(count), std::vector<double>(count, 1), 1 };
    find_threshold(code);
    return code;
}

std::vector<exit_search::candidate> exit_search::best(size_t count) const
{
    const auto is_better = [](const candidate& a, const candidate& b) {
        return a.threshold_db < b.threshold_db;
    };
    std::vector<candidate> ranking;
    std::vector<size_t> chosen;
    each_choice(chosen, [&](const std::vector<size_t>& constituents) {
        // Two constituents need eight states each, or the error floor is high.
        if (constituents.size() == 2 && constituents.back() > last_of_eight_states)
            return;
        std::vector<candidate> starts;
        for (const double systematic : { least_systematic, 0.2, 0.5, 1.0 })
            find_threshold(starts.emplace_back(
                candidate{ constituents,
                           std::vector<double>(constituents.size(), 0.7),
                           systematic }));
        ranking.push_back(*std::min_element(starts.begin(), starts.end(), is_better));
    });
    std::stable_sort(ranking.begin(), ranking.end(), is_better);
    ranking.resize(std::min(ranking.size(), 12 * count));
    for (candidate& code : ranking)
        improve(code);
    std::stable_sort(ranking.begin(), ranking.end(), is_better);
    ranking.resize(std::min(ranking.size(), count));
    return ranking;
}

exit_search::candidate exit_search::with_more_systematic(candidate code) const
{
    code.systematic = std::min(1.5 * code.systematic, 1.0);
    find_threshold(code);
    return code;
}

turbo_options exit_search::options_of(const candidate& code) const
{
    const auto rounded = [](double value) { return std::round(value * 1000) / 1000; };
    turbo_options options;
    options.rate = d_rate;
    options.systematic = rounded(code.systematic);
    for (const size_t index : code.constituents)
        options.constituents.push_back(taps_of(index));
    for (const double share : parity_shares(code))
        options.parity_shares.push_back(rounded(share));
    return options;
}

double
exit_search::code_out(const candidate& code, double ebn0_db, double information_in) const
{
    iteration loop(*this, code, ebn0_db);
    for (int done = 0; done < iterations_allowed; ++done)
        loop.run_constituents(variance_at(information_in));
    return loop.with_systematic(loop.of_constituents());
}

} // namespace gr::jscc
