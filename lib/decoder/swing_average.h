// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

namespace gr::jscc {

//! Some frames that fail swing between wrong answers. The mean of their LLRs over the
//! latest iterations has a quarter to a third fewer wrong bits than the last ones have.
class swing_average
{
public:
    //! Whether to add() this iteration: from the first time that the doubt clearly rises.
    bool wants(double doubt)
    {
        d_swings = d_swings || doubt > 1.2 * d_least_doubt;
        d_least_doubt = std::fmin(d_least_doubt, doubt);
        return d_swings;
    }

    void add(const std::vector<float>& llr)
    {
        d_mean.resize(llr.size());
        d_count += d_count < 20 ? 1 : 0;
        const float weight = 1.0F / static_cast<float>(d_count);
        for (size_t i = 0; i < llr.size(); ++i)
            d_mean[i] += weight * (llr[i] - d_mean[i]);
    }

    //! Empty if the frame never swung.
    const std::vector<float>& mean() const { return d_mean; }

    void decide(uint8_t* bits) const
    {
        std::transform(
            d_mean.begin(), d_mean.end(), bits, [](float llr) { return llr > 0; });
    }

private:
    double d_least_doubt = HUGE_VAL;
    bool d_swings = false;
    int d_count = 0;
    std::vector<float> d_mean;
};

} // namespace gr::jscc
