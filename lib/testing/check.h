// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/ratios.h"
#include "kernels/simd.h"
#include "support/random.h"
#include <cmath>
#include <cppunit/TestCase.h>
#include <cppunit/extensions/HelperMacros.h>
#include <functional>

namespace gr::jscc::testing {

//! Registers a function as a CppUnit test that runs once on every SIMD target.
struct on_every_target {
    on_every_target(const char* name, void (*body)()) noexcept;
};

#define JSCC_TEST(name)                                                                  \
    void name();                                                                         \
    const testing::on_every_target name##_registered(#name, name);                       \
    void name()

//! Ratios whose LLRs are spread evenly over +-`spread`.
inline ratios random_beliefs(size_t count, random_generator& random, double spread = 2)
{
    ratios beliefs(count);
    for (float& ratio : beliefs)
        ratio = static_cast<float>(std::exp(spread * (2 * random.uniform() - 1)));
    return beliefs;
}

inline std::vector<uint8_t> random_bits(size_t count, random_generator& random)
{
    std::vector<uint8_t> bits(count);
    for (uint8_t& bit : bits)
        bit = random() & 1;
    return bits;
}

inline std::vector<double> random_distribution(size_t count, random_generator& random)
{
    std::vector<double> row(count);
    for (double& p : row)
        p = 0.05 + random.uniform();
    const double total = std::accumulate(row.begin(), row.end(), 0.0);
    for (double& p : row)
        p /= total;
    return row;
}

//! Brute force: the extrinsic ratio of each bit, given a weight for every word.
inline std::vector<double>
enumerate_extrinsics(const ratios& beliefs,
                     const std::function<double(const std::vector<uint8_t>&)>& weight)
{
    const size_t count = beliefs.size();
    std::vector<double> ones(count);
    std::vector<double> zeros(count);
    std::vector<uint8_t> word(count);
    for (size_t number = 0; number < size_t{ 1 } << count; ++number) {
        double mass = 1;
        for (size_t i = 0; i < count; ++i) {
            word[i] = (number >> i) & 1;
            mass *= word[i] ? beliefs[i] : 1;
        }
        mass *= weight(word);
        for (size_t i = 0; i < count; ++i)
            (word[i] ? ones : zeros)[i] += mass;
    }
    for (size_t i = 0; i < count; ++i)
        ones[i] /= zeros[i] * beliefs[i];
    return ones;
}

//! Compares as LLRs.
template <class Expected, class Actual>
void assert_same_beliefs(const Expected& expected,
                         const Actual& actual,
                         double tolerance = 1e-3)
{
    CPPUNIT_ASSERT(!expected.empty() && expected.size() <= actual.size());
    for (size_t i = 0; i < expected.size(); ++i)
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            std::log(expected[i]), std::log(actual[i]), tolerance);
}

} // namespace gr::jscc::testing
