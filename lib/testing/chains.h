// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "testing/check.h"
#include <gnuradio/jscc/hmm.h>

namespace gr::jscc::testing {

inline matrix random_rows(size_t rows, size_t columns, random_generator& random)
{
    matrix values;
    while (values.size() < rows)
        values.push_back(random_distribution(columns, random));
    return values;
}

inline hmm::sptr random_hmm(size_t states, random_generator& random)
{
    const matrix transitions = random_rows(states, states, random);
    return hmm::make(transitions, random_rows(states, 2, random));
}

//! The textbook forward sum, from the long-run distribution.
inline double probability_of(const hmm& model, const std::vector<uint8_t>& bits)
{
    std::vector<double> mass(model.states(), 1.0 / static_cast<double>(model.states()));
    const auto step = [&](int bit) {
        std::vector<double> next(mass.size());
        for (size_t from = 0; from < mass.size(); ++from) {
            for (size_t to = 0; to < mass.size(); ++to)
                next[to] += mass[from] * model.transitions().values[from][to] *
                            (bit < 0 ? 1 : model.emissions().values[from][bit]);
        }
        mass = next;
    };
    for (int settling = 0; settling < 40; ++settling)
        step(-1);
    for (const uint8_t bit : bits)
        step(bit);
    return std::accumulate(mass.begin(), mass.end(), 0.0);
}

} // namespace gr::jscc::testing
