// SPDX-License-Identifier: GPL-3.0-or-later
#include "models/markov_chain.h"

#include "support/require.h"
#include <algorithm>
#include <cmath>
#include <utility>

namespace gr::jscc {
namespace {

double binary_entropy(double p)
{
    return p <= 0 || p >= 1 ? 0 : -p * std::log2(p) - (1 - p) * std::log2(1 - p);
}

double sum(const std::vector<double>& row)
{
    return std::accumulate(row.begin(), row.end(), 0.0);
}

//! row * m, scaled to sum to 1.
std::vector<double> step_through(const std::vector<double>& row, const matrix& m)
{
    std::vector<double> next(row.size());
    for (size_t from = 0; from < row.size(); ++from) {
        for (size_t to = 0; row[from] > 0 && to < row.size(); ++to)
            next[to] += row[from] * m[from][to];
    }
    const double total = sum(next);
    for (double& value : next)
        value /= total;
    return next;
}

} // namespace

void require_distribution(const char* name,
                          size_t index,
                          std::vector<double>& row,
                          size_t size)
{
    require(row.size() == size,
            "{}[{}] has {} values; it needs {}",
            name,
            index,
            row.size(),
            size);
    for (const double p : row)
        require(p >= 0 && p <= 1,
                "{}[{}] holds {}; probabilities must be from 0 to 1",
                name,
                index,
                p);
    const double total = sum(row);
    require(std::abs(total - 1) <= 1e-3,
            "{}[{}] sums to {:.6g}; it must sum to 1",
            name,
            index,
            total);
    // A row that is already exact stays as it is, so that files read back unchanged.
    for (double& p : row)
        p /= std::abs(total - 1) > 1e-12 ? total : 1;
}

std::vector<double> stationary_distribution(const matrix& transitions)
{
    // Squaring the chain that waits half of the time works for periodic and reducible
    // chains too, where solving the balance equations does not.
    const size_t states = transitions.size();
    matrix steps = transitions;
    for (size_t state = 0; state < states; ++state)
        steps[state][state] += 1;
    std::vector<double> shares(states, 1.0 / static_cast<double>(states));
    for (int doubling = 0; doubling < 48; ++doubling) {
        const std::vector<double> before =
            std::exchange(shares, step_through(shares, steps));
        double moved = 0;
        for (size_t state = 0; state < states; ++state)
            moved += std::abs(shares[state] - before[state]);
        if (moved < 1e-14)
            break;
        matrix squared;
        for (const auto& row : steps)
            squared.push_back(step_through(row, steps));
        steps = std::move(squared);
    }
    return shares;
}

size_t draw(const std::vector<double>& distribution, random_generator& random)
{
    double left = random.uniform();
    size_t chosen = 0;
    for (size_t i = 0; i < distribution.size() && left >= 0; ++i) {
        chosen = distribution[i] > 0 ? i : chosen;
        left -= distribution[i];
    }
    return chosen;
}

markov_chain markov_chain::of(const hmm& model, const char* needed_for)
{
    require(model.complete(),
            "this model has unknown parameters, and {} needs all of them: give them, or "
            "fit the model first",
            needed_for);
    return { model.transitions().values, model.emissions().values };
}

markov_chain markov_chain::coin_flips(size_t states)
{
    return { matrix(states,
                    std::vector<double>(states, 1.0 / static_cast<double>(states))),
             matrix(states, { 0.5, 0.5 }) };
}

double markov_chain::share_of_ones() const
{
    const std::vector<double> shares = stationary_distribution(transitions);
    double ones = 0;
    for (size_t state = 0; state < states(); ++state)
        ones += shares[state] * emissions[state][1];
    return ones;
}

double markov_chain::entropy_rate() const
{
    // There is no closed form. Average the entropy of the next bit, given all earlier
    // ones, along a long seeded run: good to about 0.001.
    const size_t steps =
        std::clamp<size_t>(200'000'000 / (states() * states()), 100'000, 2'000'000);
    chain_sampler sampler(*this, random_generator(0));
    std::vector<double> belief = stationary_distribution(transitions);
    double entropy = 0;
    for (size_t step = 0; step < steps; ++step) {
        const uint8_t bit = sampler.next();
        double one = 0;
        for (size_t state = 0; state < states(); ++state) {
            one += belief[state] * emissions[state][1];
            belief[state] *= emissions[state][bit];
        }
        entropy += binary_entropy(one);
        belief = step_through(belief, transitions);
    }
    return entropy / static_cast<double>(steps);
}

std::vector<float> markov_chain::branch_weights() const
{
    std::vector<float> weights;
    weights.reserve(2 * states() * states());
    for (size_t from = 0; from < states(); ++from) {
        for (const double move : transitions[from]) {
            for (const double emit : emissions[from])
                weights.push_back(static_cast<float>(move * emit));
        }
    }
    return weights;
}

std::vector<float> markov_chain::first_state() const
{
    const std::vector<double> shares = stationary_distribution(transitions);
    return { shares.begin(), shares.end() };
}

trellis markov_chain::graph() const
{
    const int count = static_cast<int>(states());
    trellis graph{ count, 1, 2 * count, {}, branch_weights() };
    for (int i = 0; i < graph.states * graph.degree; ++i)
        graph.branches.push_back(chain_step(i % graph.degree));
    return graph;
}

chain_sampler::chain_sampler(markov_chain chain, random_generator random)
    : d_chain(std::move(chain)),
      d_random(random),
      d_state(draw(stationary_distribution(d_chain.transitions), d_random))
{
}

uint8_t chain_sampler::next()
{
    const auto bit = static_cast<uint8_t>(draw(d_chain.emissions[d_state], d_random));
    d_state = draw(d_chain.transitions[d_state], d_random);
    return bit;
}

} // namespace gr::jscc
