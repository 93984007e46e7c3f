// SPDX-License-Identifier: GPL-3.0-or-later
// Helpers shared by the kernels. Highway includes this once per instruction set.
#if defined(JSCC_VECTORS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef JSCC_VECTORS_INL_H
#undef JSCC_VECTORS_INL_H
#else
#define JSCC_VECTORS_INL_H
#endif

#include "kernels/simd.h"
#include <algorithm>
#include <cmath>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::jscc::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using wide = hn::CappedTag<float, lanes>;
using narrow = hn::CappedTag<float, 1>;
using vec = hn::Vec<wide>;
constexpr size_t width = hn::MaxLanes(wide());

template <int... Index, class Body>
HWY_INLINE void repeat(std::integer_sequence<int, Index...>, const Body& body)
{
    (body(Index), ...);
}

//! A loop that is unrolled when its count is part of the type.
template <int Count, class Body>
HWY_INLINE void repeat(constant<Count>, const Body& body)
{
    repeat(std::make_integer_sequence<int, Count>(), body);
}

template <class Body>
HWY_INLINE void repeat(int count, const Body& body)
{
    for (int i = 0; i < count; ++i)
        body(i);
}

//! For the lambdas given to repeat().
#undef JSCC_INLINED
// Unrolled and instrumented, a kernel takes many minutes to compile.
#if HWY_IS_ASAN || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define JSCC_INLINED HWY_ATTR __attribute__((noinline))
#else
#define JSCC_INLINED HWY_ATTR __attribute__((always_inline))
#endif

//! Calls body(tag, index) on whole vectors, then on each element that is left.
template <class Body>
HWY_INLINE void for_each_vector(size_t count, const Body& body)
{
    size_t i = 0;
    for (; i + width <= count; i += width)
        body(wide(), i);
    for (; i < count; ++i)
        body(narrow(), i);
}

//! first, first + 1, and so on. hn::Iota builds it in memory each time, and stalls on
//! that.
HWY_INLINE hn::Vec<hn::RebindToSigned<wide>> counting_from(size_t first)
{
    static constexpr int32_t numbers[lanes] = { 0, 1, 2,  3,  4,  5,  6,  7,
                                                8, 9, 10, 11, 12, 13, 14, 15 };
    const hn::RebindToSigned<wide> words;
    return hn::LoadU(words, numbers) + hn::Set(words, static_cast<int32_t>(first));
}

template <class D>
HWY_INLINE double sum_lanes(D d, hn::Vec<D> v)
{
    return hn::GetLane(hn::SumOfLanes(d, v));
}

//! The sum of term(tag, index) over all elements.
template <class Term>
HWY_INLINE double sum_of(size_t count, const Term& term)
{
    constexpr size_t block = 4096; // short enough for float partial sums
    double total = 0;
    size_t i = 0;
    while (i + width <= count) {
        vec partial = hn::Zero(wide());
        for (const size_t end = std::min(count, i + block); i + width <= end; i += width)
            partial += term(wide(), i);
        total += sum_lanes(wide(), partial);
    }
    for (; i < count; ++i)
        total += hn::GetLane(term(narrow(), i));
    return total;
}

template <class D>
HWY_INLINE hn::Vec<D> limited(D d, hn::Vec<D> ratio, float limit)
{
    return hn::Min(hn::Max(ratio, hn::Set(d, 1 / limit)), hn::Set(d, limit));
}

template <class D>
HWY_INLINE hn::Vec<D> gathered(D d, const float* values, const int32_t* order)
{
    return hn::GatherIndex(d, values, hn::LoadU(hn::RebindToSigned<D>(), order));
}

//! The lanes whose bit is 1.
template <class D>
HWY_INLINE hn::Mask<D> ones(D d, const uint8_t* bits)
{
    const hn::RebindToSigned<D> words;
    const auto wide_bits =
        hn::PromoteTo(words, hn::LoadU(hn::Rebind<uint8_t, D>(), bits));
    return hn::RebindMask(d, wide_bits > hn::Zero(words));
}

//! A product of any length, with the exponents kept apart so that it stays in range.
class long_product
{
public:
    HWY_INLINE long_product()
        : d_mantissa(hn::Set(wide(), 1)), d_exponent(hn::Zero(words()))
    {
    }

    HWY_INLINE void multiply(vec factor)
    {
        const auto bits = hn::BitCast(words(), d_mantissa * factor);
        const auto exponent = hn::ShiftRight<23>(bits) - hn::Set(words(), 127);
        d_exponent += exponent;
        d_mantissa = hn::BitCast(wide(), bits - hn::ShiftLeft<23>(exponent));
    }

    //! The log of the product over all lanes.
    HWY_INLINE double log() const
    {
        float mantissas[width];
        hn::StoreU(d_mantissa, wide(), mantissas);
        double product = 1;
        for (const float mantissa : mantissas)
            product *= mantissa;
        return std::log(product) +
               M_LN2 * hn::GetLane(hn::SumOfLanes(words(), d_exponent));
    }

private:
    using words = hn::RebindToSigned<wide>;
    vec d_mantissa;
    hn::Vec<words> d_exponent;
};

//! The sum of log(factor(tag, index)) over all elements.
template <class Factor>
HWY_INLINE double sum_of_logs(size_t count, const Factor& factor)
{
    long_product even; // two chains hide the latency of each other
    long_product odd;
    size_t i = 0;
    for (; i + 2 * width <= count; i += 2 * width) {
        even.multiply(factor(wide(), i));
        odd.multiply(factor(wide(), i + width));
    }
    double rest = 1; // fewer than 32 factors, each within 2^-30 to 2^30
    for (; i < count; ++i)
        rest *= hn::GetLane(factor(narrow(), i));
    return even.log() + odd.log() + std::log(rest);
}

} // namespace gr::jscc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
