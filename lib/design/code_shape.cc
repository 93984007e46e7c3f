// SPDX-License-Identifier: GPL-3.0-or-later
#include "design/code_shape.h"

#include <algorithm>
#include <cmath>

namespace gr::jscc {

const std::vector<polynomials>& constituent_pool()
{
    static const std::vector<polynomials> pool{ { 013, 017 }, { 013, 015 }, { 017, 013 },
                                                { 023, 033 }, { 025, 037 }, { 07, 05 },
                                                { 07, 06 },   { 07, 04 },   { 03, 02 } };
    return pool;
}

code_shape code_shape::of_default_code(double rate)
{
    const auto count = static_cast<size_t>(std::ceil(1 / rate - 1 - 1e-9));
    return { rate, 1, std::vector<part>(std::max<size_t>(2, count), { 0, 1, 1 }) };
}

std::vector<double> code_shape::sent_shares() const
{
    std::vector<double> shares(parts.size());
    // What a full stream cannot take goes to the others.
    for (double left = 1 / rate - systematic; left > 1e-9;) {
        double claims = 0;
        for (size_t c = 0; c < parts.size(); ++c)
            claims += shares[c] < 1 ? parts[c].weight * parts[c].coverage : 0;
        if (claims == 0)
            return {};
        const double per_weight = left / claims;
        for (size_t c = 0; c < parts.size(); ++c) {
            const double share = std::min(1.0, shares[c] + per_weight * parts[c].weight);
            left -= (share - shares[c]) * parts[c].coverage;
            shares[c] = share;
        }
    }
    return shares;
}

turbo_options code_shape::options() const
{
    const auto rounded = [](double value) { return std::round(value * 1000) / 1000; };
    const std::vector<double> shares = sent_shares();
    turbo_options options;
    options.rate = rate;
    options.systematic = rounded(systematic);
    for (size_t c = 0; c < parts.size(); ++c) {
        options.constituents.push_back(constituent_pool()[parts[c].constituent]);
        options.coverage.push_back(rounded(parts[c].coverage));
        options.parity_shares.push_back(rounded(shares[c] * parts[c].coverage));
    }
    return options;
}

} // namespace gr::jscc
