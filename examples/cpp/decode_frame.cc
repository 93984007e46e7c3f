// SPDX-License-Identifier: GPL-3.0-or-later
// One frame at -2 dB, decoded without a source model and with a blind one.
#include <gnuradio/jscc/frame_decoder.h>
#include <gnuradio/jscc/hmm.h>
#include <gnuradio/jscc/turbo_code.h>
#include <iostream>
#include <random>

int main()
{
    using namespace gr::jscc;
    const auto code = turbo_code::make(4096, "crc32");
    const auto truth =
        hmm::make({ { 0.97, 0.03 }, { 0.02, 0.98 } }, { { 0.05, 0.95 }, { 0.95, 0.05 } });

    std::mt19937 random(1);
    std::normal_distribution<double> noise(0, noise_sigma(-2, code->rate()));
    std::vector<float> soft;
    for (const uint8_t bit : code->encode(truth->generate(code->k())))
        soft.push_back(static_cast<float>(2 * bit - 1 + noise(random)));

    frame_decoder plain(code);
    frame_decoder joint(code, hmm::make(2));
    std::cout << "plain: " << (plain.decode(soft).ok ? "ok" : "failed") << '\n';
    std::cout << "joint: " << (joint.decode(soft).ok ? "ok" : "failed") << '\n';
}
