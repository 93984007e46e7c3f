// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/check_kernel.h"
#include "testing/check.h"
#include <algorithm>

namespace gr::jscc {
namespace {

using namespace testing;

ratios posteriors(const index_lists& checks,
                  const ratios& channel,
                  int iterations,
                  bool flooding)
{
    const check_schedule schedule(checks, channel.size());
    ratios after(channel.size() + 2 * check_schedule::margin);
    ratios messages(schedule.edges * lanes);
    std::copy(channel.begin(), channel.end(), after.begin() + check_schedule::margin);
    for (int i = 0; i < iterations; ++i) {
        const ratios before = after;
        kernels::update_checks(schedule,
                               messages.data(),
                               (flooding ? before : after).data() +
                                   check_schedule::margin,
                               after.data() + check_schedule::margin);
    }
    return { after.begin() + check_schedule::margin,
             after.end() - check_schedule::margin };
}

bool satisfies(const index_lists& checks, const std::vector<uint8_t>& word)
{
    return std::all_of(
        checks.begin(), checks.end(), [&](const std::vector<int32_t>& check) {
            return std::count_if(check.begin(),
                                 check.end(),
                                 [&](int32_t column) { return word[column]; }) %
                       2 ==
                   0;
        });
}

//! Textbook sum-product in the log domain, with the checks in their order.
std::vector<double>
reference(const index_lists& checks, const ratios& channel, int iterations, bool flooding)
{
    std::vector<double> llr;
    for (const float ratio : channel)
        llr.push_back(-std::log(ratio));
    matrix messages(checks.size(), std::vector<double>(20));
    for (int i = 0; i < iterations; ++i) {
        const std::vector<double> before = llr;
        for (size_t c = 0; c < checks.size(); ++c) {
            std::vector<double> halves;
            for (size_t edge = 0; edge < checks[c].size(); ++edge)
                halves.push_back(std::tanh(
                    ((flooding ? before : llr)[checks[c][edge]] - messages[c][edge]) /
                    2));
            const double product =
                std::accumulate(halves.begin(), halves.end(), 1.0, std::multiplies<>());
            for (size_t edge = 0; edge < halves.size(); ++edge) {
                const double message = 2 * std::atanh(product / halves[edge]);
                llr[checks[c][edge]] += message - messages[c][edge];
                messages[c][edge] = message;
            }
        }
    }
    for (double& value : llr)
        value = std::exp(-value);
    return llr;
}

index_lists quasi_cyclic(int32_t size, int32_t degree, random_generator& random)
{
    index_lists checks(3 * static_cast<size_t>(size));
    for (int32_t block = 0; block < 3 * degree; ++block) {
        const auto shift = static_cast<int32_t>(random.below(size));
        for (int32_t i = 0; i < size; ++i)
            checks[block / degree * size + i].push_back(block % degree * size +
                                                        (i + shift) % size);
    }
    return checks;
}

JSCC_TEST(a_tree_of_checks_agrees_with_enumeration)
{
    random_generator random(1);
    const index_lists checks{
        { 0, 1, 2 }, { 2, 3, 4, 5 }, { 5, 6 }, { 1, 7, 8, 9, 10 }, {}
    };
    const ratios channel = random_beliefs(12, random);
    std::vector<double> expected = enumerate_extrinsics(
        channel, [&](const auto& word) { return satisfies(checks, word); });
    for (size_t i = 0; i < expected.size(); ++i)
        expected[i] *= channel[i];
    for (const bool flooding : { false, true })
        assert_same_beliefs(expected, posteriors(checks, channel, 5, flooding));
}

// Six sure checks would take column 0 past the range of a posterior; five then
// contradict.
JSCC_TEST(a_posterior_at_its_limit_loses_no_message)
{
    index_lists checks;
    ratios channel{ 1 };
    for (int32_t column = 1; column <= 11; ++column) {
        checks.push_back({ 0, column });
        channel.push_back(column <= 6 ? 0x1p17F : 0x1p-17F);
    }
    for (const bool flooding : { false, true })
        assert_same_beliefs(
            ratios{ 0x1p17F }, posteriors(checks, channel, 4, flooding), 0.3);
}

JSCC_TEST(layers_in_runs_agree_with_the_textbook)
{
    random_generator random(2);
    for (const int32_t size : { 16, 27, 96 }) {
        for (const int32_t degree : { 3, 8, 11 }) {
            const index_lists checks = quasi_cyclic(size, degree, random);
            const ratios channel =
                random_beliefs(static_cast<size_t>(size) * degree, random);
            assert_same_beliefs(reference(checks, channel, 3, true),
                                posteriors(checks, channel, 3, true));
            if (size % 16 == 0) { // otherwise layers change the checks' order
                CPPUNIT_ASSERT(
                    check_schedule(checks, channel.size()).edge_variables.empty());
                assert_same_beliefs(reference(checks, channel, 3, false),
                                    posteriors(checks, channel, 3, false));
            }
        }
    }
}

JSCC_TEST(scattered_layers_agree_with_the_textbook_and_see_one_wrong_bit)
{
    random_generator random(3);
    constexpr size_t columns = 200;
    index_lists checks;
    for (size_t i = 0; i < 150; ++i) {
        checks.push_back(random.permutation(columns));
        checks.back().resize(3 + random.below(6));
        std::sort(checks.back().begin(), checks.back().end());
    }
    const ratios channel = random_beliefs(columns, random);
    assert_same_beliefs(reference(checks, channel, 3, true),
                        posteriors(checks, channel, 3, true));

    for (const index_lists& code : { checks, quasi_cyclic(20, 10, random) }) {
        const check_schedule schedule(code, columns);
        ratios zeros(columns + 2 * check_schedule::margin, 0.5);
        float* const word = zeros.data() + check_schedule::margin;
        CPPUNIT_ASSERT(kernels::checks_hold(schedule, word));
        word[code.back().back()] = 2;
        CPPUNIT_ASSERT(!kernels::checks_hold(schedule, word));
    }
}

} // namespace
} // namespace gr::jscc
