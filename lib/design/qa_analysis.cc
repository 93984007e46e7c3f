// SPDX-License-Identifier: GPL-3.0-or-later
#include "design/error_floor.h"
#include "design/exit_analysis.h"
#include "design/gaussian_beliefs.h"
#include "testing/check.h"

namespace gr::jscc {
namespace {

using namespace testing;

JSCC_TEST(measures_of_gaussian_beliefs_agree_with_their_integrals)
{
    random_generator random(1);
    const std::vector<uint8_t> bits = random_bits(20000, random);
    const gaussian_beliefs noise(bits, 2);
    for (const double variance : { 0.1, 1.0, 4.0, 12.0 }) {
        const ratios beliefs = noise.at(variance);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            certainty_at(variance), certainty_of(beliefs, bits), 0.015);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            information_at(variance), information_of(beliefs, bits), 0.015);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            std::exp(-variance / 8), confusion_of(beliefs), 0.01);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            variance, variance_at_certainty(certainty_at(variance)), 1e-6);
    }
    // BPSK carries half a bit at the well-known 0.187 dB.
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.5, information_at(channel_variance(0.187, 0.5)), 1e-3);
}

JSCC_TEST(any_shape_sends_its_rate_and_builds)
{
    random_generator random(3);
    for (int round = 0; round < 30; ++round) {
        code_shape shape{ 0.4 + 0.5 * random.uniform(),
                          0.6 + 0.4 * random.uniform(),
                          {} };
        for (const double coverage : { 1.0, 0.1 + 0.9 * random.uniform(), 0.2, 1.0 })
            shape.parts.push_back({ random.below(constituent_pool().size()),
                                    coverage,
                                    0.2 + random.uniform() });

        double sent = shape.systematic;
        for (size_t c = 0; c < shape.parts.size(); ++c) {
            CPPUNIT_ASSERT(shape.sent_shares()[c] <= 1);
            sent += shape.sent_shares()[c] * shape.parts[c].coverage;
        }
        CPPUNIT_ASSERT_DOUBLES_EQUAL(1 / shape.rate, sent, 1e-6);
        double bits = 0;
        shape.each_class_of_bits([&](double share, double) { bits += share; });
        CPPUNIT_ASSERT_DOUBLES_EQUAL(1, bits, 1e-12);
        CPPUNIT_ASSERT_DOUBLES_EQUAL(
            shape.rate, turbo_code::make(2000, "", 0, shape.options())->rate(), 0.015);
    }
}

JSCC_TEST(the_floor_falls_with_length_signal_and_readers)
{
    const code_shape two = code_shape::of_default_code(1.0 / 3);
    code_shape three = two;
    three.parts.push_back(two.parts.back());
    const double usual = error_floor(two, 1000, 0, 1);
    CPPUNIT_ASSERT(error_floor(two, 10000, 0, 1) < usual);
    CPPUNIT_ASSERT(error_floor(two, 1000, 1, 1) < usual);
    CPPUNIT_ASSERT(error_floor(two, 1000, 0, 0.5) < usual);
    CPPUNIT_ASSERT(error_floor(three, 10000, 0, 1) < error_floor(two, 10000, 0, 1));
}

} // namespace
} // namespace gr::jscc
