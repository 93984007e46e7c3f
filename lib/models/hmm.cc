// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/jscc/hmm.h>

#include "models/hmm_factor.h"
#include "support/bits.h"

namespace gr::jscc {
namespace {

//! Bounds the time that fit() takes, which grows with the square of the states.
size_t most_bits_to_fit(size_t states)
{
    return std::clamp<size_t>((1 << 26) / (states * states), 1 << 15, 1 << 22);
}

hmm::rows rows_of(matrix values, size_t states, bool learn)
{
    if (values.empty())
        values.resize(states);
    std::vector<bool> learned;
    for (const auto& row : values)
        learned.push_back(learn || row.empty());
    return { std::move(values), std::move(learned) };
}

void validate(const char* name, hmm::rows& rows, size_t states, size_t columns)
{
    require(rows.values.size() == states && rows.learned.size() == states,
            "{} has {} rows; it needs one for each of the {} states",
            name,
            rows.values.size(),
            states);
    for (size_t state = 0; state < states; ++state) {
        if (!rows.values[state].empty() || !rows.learned[state])
            require_distribution(
                fmt::format("{}[{}]", name, state), rows.values[state], columns);
    }
}

bool all_have_values(const hmm::rows& rows)
{
    return std::none_of(rows.values.begin(), rows.values.end(), [](const auto& row) {
        return row.empty();
    });
}

bool any_learned(const hmm::rows& rows)
{
    return std::count(rows.learned.begin(), rows.learned.end(), true) > 0;
}

} // namespace

hmm::sptr hmm::make(const matrix& transitions, const matrix& emissions, bool learn)
{
    const size_t states = transitions.empty() ? emissions.size() : transitions.size();
    return std::make_shared<hmm>(rows_of(transitions, states, learn),
                                 rows_of(emissions, states, learn));
}

hmm::sptr hmm::make(size_t states)
{
    require_range("states", states, size_t{ 1 }, max_states);
    return make(matrix(states), matrix(states));
}

hmm::hmm(rows transitions, rows emissions)
    : d_transitions(std::move(transitions)), d_emissions(std::move(emissions))
{
    require_range("states", states(), size_t{ 1 }, max_states);
    validate("transitions", d_transitions, states(), states());
    validate("emissions", d_emissions, states(), 2);
}

bool hmm::complete() const
{
    return all_have_values(d_transitions) && all_have_values(d_emissions);
}

bool hmm::learns() const
{
    return any_learned(d_transitions) || any_learned(d_emissions);
}

std::vector<double> hmm::stationary() const
{
    return stationary_distribution(
        markov_chain::of(*this, "the stationary distribution").transitions);
}

std::vector<uint8_t> hmm::generate(size_t count, uint64_t seed) const
{
    require_range("count", count, size_t{ 0 }, size_t{ 1 } << 31);
    chain_sampler sampler(markov_chain::of(*this, "generating bits"),
                          generator_for(purpose::source, seed));
    std::vector<uint8_t> bits(count);
    std::generate(bits.begin(), bits.end(), [&] { return sampler.next(); });
    return bits;
}

double hmm::entropy_rate() const
{
    return markov_chain::of(*this, "the entropy rate").entropy_rate();
}

hmm::sptr hmm::fit_soft(const std::vector<float>& llr) const
{
    require(!llr.empty(), "the data is empty; there is nothing to fit");
    const size_t length = std::min(llr.size(), most_bits_to_fit(states()));
    ratios beliefs(length);
    kernels::from_llr(&llr[llr.size() - length], 1, beliefs.data(), length);

    // Fitting a model that is all fixed can only mean fitting all of it.
    const hmm start =
        learns() ? *this : *make(d_transitions.values, d_emissions.values, true);
    const denormals_flushed fast_arithmetic;
    hmm_factor factor(start, length, chain_role::data);
    factor.fit(beliefs.data());
    return std::make_shared<hmm>(factor.current_model());
}

source_model::sptr hmm::fit(const byte_string& data) const
{
    const size_t bytes = std::min(data.size(), most_bits_to_fit(states()) / 8);
    std::vector<float> llr;
    for (const uint8_t bit : unpack_bits(data.data() + data.size() - bytes, 8 * bytes))
        llr.push_back(bit ? HUGE_VALF : -HUGE_VALF);
    return fit_soft(llr);
}

parameter_map hmm::estimates() const
{
    parameter_map values{ { "states", static_cast<int64_t>(states()) } };
    if (all_have_values(d_transitions))
        values["transitions"] = d_transitions.values;
    if (all_have_values(d_emissions))
        values["emissions"] = d_emissions.values;
    return values;
}

std::unique_ptr<source_factor> hmm::make_factor(size_t payload_bits) const
{
    return std::make_unique<hmm_factor>(*this, payload_bits, chain_role::data);
}

} // namespace gr::jscc
