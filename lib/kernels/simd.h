// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <gnuradio/jscc/api.h>
#include <string>
#include <vector>

namespace gr::jscc {

//! Data is laid out for this many lanes on every CPU. Narrower vectors take several
//! turns, so results do not depend on the instruction set beyond rounding.
constexpr size_t lanes = 16;

//! A count that is known at compile time, so that loops over it unroll.
template <int N>
using constant = std::integral_constant<int, N>;

//! The instruction sets that both this build and this CPU have, best first.
JSCC_API std::vector<std::string> simd_targets();

//! Makes the whole process use one of simd_targets(). For tests and benchmarks.
JSCC_API void use_simd_target(const std::string& name);

//! Flushes denormals to zero on this thread while it lives: metrics of unlikely states
//! underflow all the time, and denormal arithmetic is many times slower.
class denormals_flushed
{
public:
    denormals_flushed();
    ~denormals_flushed();
    denormals_flushed(const denormals_flushed&) = delete;
    denormals_flushed& operator=(const denormals_flushed&) = delete;

private:
    uint64_t d_saved_mode;
};

} // namespace gr::jscc
