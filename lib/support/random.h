// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <vector>

namespace gr::jscc {

//! SplitMix64. Interleavers are drawn from it, so every method here is part of the
//! on-air format in docs/formats.md and may never change.
class random_generator
{
public:
    using result_type = uint64_t;

    explicit random_generator(uint64_t seed) : d_state(seed) {}

    static constexpr uint64_t min() { return 0; }
    static constexpr uint64_t max() { return std::numeric_limits<uint64_t>::max(); }

    uint64_t operator()()
    {
        uint64_t word = d_state += 0x9E3779B97F4A7C15;
        word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9;
        word = (word ^ (word >> 27)) * 0x94D049BB133111EB;
        return word ^ (word >> 31);
    }

    //! From 0 to bound - 1, for a bound below 2^32.
    size_t below(size_t bound) { return (((*this)() >> 32) * bound) >> 32; }

    //! In [0, 1).
    double uniform() { return static_cast<double>((*this)() >> 11) * 0x1p-53; }

    std::vector<int32_t> permutation(size_t length)
    {
        std::vector<int32_t> order(length);
        std::iota(order.begin(), order.end(), 0);
        for (size_t left = length; left > 1; --left)
            std::swap(order[left - 1], order[below(left)]);
        return order;
    }

private:
    uint64_t d_state;
};

//! What a generator is for. Blocks that share a seed (0, by default) would otherwise
//! draw the same numbers, and the noise would depend on the data.
enum class purpose : uint64_t { source = 1, correlation, channel };

inline random_generator generator_for(purpose use, uint64_t seed)
{
    return random_generator(random_generator(seed)() ^
                            (static_cast<uint64_t>(use) << 56));
}

} // namespace gr::jscc
