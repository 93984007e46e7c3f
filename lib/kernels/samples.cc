// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/samples.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/samples.cc"
#include <hwy/foreach_target.h>

#include "kernels/vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::jscc::HWY_NAMESPACE {

//! The sum of term(tag, index, sample) over the samples that count.
template <class Term>
HWY_INLINE double
sum_over_inliers(const float* samples, float limit, size_t count, const Term& term)
{
    return sum_of(count, [&](auto d, size_t i) HWY_ATTR {
        const auto sample = hn::LoadU(d, samples + i);
        const auto size = hn::Abs(sample);
        const auto counts = hn::And(size > hn::Zero(d), size < hn::Set(d, limit));
        return hn::IfThenElseZero(counts, term(d, i, sample));
    });
}

kernels::moments
normalise(const float* in, float scale, float limit, float* out, size_t count)
{
    for_each_vector(count, [=](auto d, size_t i) HWY_ATTR {
        const auto scaled = hn::LoadU(d, in + i) * hn::Set(d, scale);
        const auto known = hn::IfThenZeroElse(hn::IsNaN(scaled), scaled);
        hn::StoreU(hn::Clamp(known, hn::Set(d, -limit), hn::Set(d, limit)), d, out + i);
    });
    const auto one = [](auto d, size_t, auto) HWY_ATTR { return hn::Set(d, 1); };
    const auto square = [](auto, size_t, auto y) HWY_ATTR { return y * y; };
    const auto fourth = [](auto, size_t, auto y) HWY_ATTR { return (y * y) * (y * y); };
    return { sum_over_inliers(out, limit, count, one),
             sum_over_inliers(out, limit, count, square),
             sum_over_inliers(out, limit, count, fourth) };
}

template <class Symbol>
HWY_INLINE kernels::regression
regress(const float* samples, float limit, size_t count, const Symbol& symbol)
{
    const auto cross = [&](auto d, size_t i, auto y)
                           HWY_ATTR { return y * symbol(d, i); };
    const auto square = [&](auto d, size_t i, auto) HWY_ATTR {
        const auto x = symbol(d, i);
        return x * x;
    };
    return { sum_over_inliers(samples, limit, count, cross),
             sum_over_inliers(samples, limit, count, square) };
}

kernels::regression
regress_on_beliefs(const float* samples, float limit, const float* beliefs, size_t count)
{
    return regress(samples, limit, count, [=](auto d, size_t i) HWY_ATTR {
        const auto ratio = hn::LoadU(d, beliefs + i);
        return (ratio - hn::Set(d, 1)) / (ratio + hn::Set(d, 1));
    });
}

kernels::regression
regress_on_bits(const float* samples, float limit, const uint8_t* bits, size_t count)
{
    return regress(samples, limit, count, [=](auto d, size_t i) HWY_ATTR {
        return hn::IfThenElse(ones(d, bits + i), hn::Set(d, 1), hn::Set(d, -1));
    });
}

} // namespace gr::jscc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::jscc {

HWY_EXPORT(normalise);
HWY_EXPORT(regress_on_beliefs);
HWY_EXPORT(regress_on_bits);

kernels::moments
kernels::normalise(const float* in, float scale, float limit, float* out, size_t count)
{
    return HWY_DYNAMIC_DISPATCH(normalise)(in, scale, limit, out, count);
}

kernels::regression
kernels::regress(const float* samples, float limit, const float* beliefs, size_t count)
{
    return HWY_DYNAMIC_DISPATCH(regress_on_beliefs)(samples, limit, beliefs, count);
}

kernels::regression
kernels::regress(const float* samples, float limit, const uint8_t* bits, size_t count)
{
    return HWY_DYNAMIC_DISPATCH(regress_on_bits)(samples, limit, bits, count);
}

} // namespace gr::jscc
#endif
