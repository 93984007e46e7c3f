// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels/check_kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/check_kernel.cc"
#include <hwy/foreach_target.h>

#include "kernels/vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::jscc::HWY_NAMESPACE {

//! The surest message: a ratio of about 2^21, which 1 - P(0) + P(1) can still resolve.
constexpr float surest = 1 - 0x1p-20F;

constexpr int most_unrolled = 8;

//! Reads and writes the variables of one vector of a layer's checks.
template <bool InRuns>
class layer_access
{
public:
    HWY_INLINE layer_access(const check_schedule& schedule,
                            const check_schedule::layer& layer,
                            size_t lane)
        : d_runs(InRuns ? &schedule.edge_runs[layer.first_edge] : nullptr),
          d_variables(InRuns ? nullptr
                             : &schedule.edge_variables[layer.first_edge * lanes + lane]),
          d_lane(static_cast<int32_t>(lane)),
          d_lanes(counting_from(lane)),
          d_active(below(layer.checks)),
          d_is_full(layer.checks == lanes)
    {
    }

    HWY_INLINE hn::Mask<wide> active() const { return d_active; }

    HWY_INLINE vec load(const float* values, size_t edge) const
    {
        if constexpr (InRuns) {
            const check_schedule::runs& at = d_runs[edge];
            if (at.split == lanes)
                return hn::LoadU(d, values + at.first + d_lane);
            return hn::IfThenElse(below(at.split),
                                  hn::LoadU(d, values + at.first + d_lane),
                                  hn::LoadU(d, values + at.second + d_lane));
        } else {
            return gathered(d, values, d_variables + edge * lanes);
        }
    }

    HWY_INLINE void store(vec v, float* values, size_t edge) const
    {
        if constexpr (InRuns) {
            const check_schedule::runs& at = d_runs[edge];
            if (at.split == lanes && d_is_full) {
                hn::StoreU(v, d, values + at.first + d_lane);
                return;
            }
            hn::BlendedStore(
                v, hn::And(below(at.split), d_active), d, values + at.first + d_lane);
            hn::BlendedStore(
                v, hn::AndNot(below(at.split), d_active), d, values + at.second + d_lane);
        } else {
            hn::ScatterIndex(
                v, d, values, hn::LoadU(words(), d_variables + edge * lanes));
        }
    }

private:
    using words = hn::RebindToSigned<wide>;
    static constexpr wide d{};

    HWY_INLINE hn::Mask<wide> below(int32_t lane) const
    {
        return hn::RebindMask(d, d_lanes < hn::Set(words(), lane));
    }

    const check_schedule::runs* d_runs;
    const int32_t* d_variables;
    int32_t d_lane;
    hn::Vec<words> d_lanes;
    hn::Mask<wide> d_active;
    bool d_is_full;
};

template <bool Flooding, bool InRuns, class Degree>
HWY_INLINE void update_layer(const layer_access<InRuns> at,
                             Degree degree,
                             float* messages,
                             const float* before,
                             float* after)
{
    const wide d;
    const vec one = hn::Set(d, 1);
    // Arrays, since GCC cannot construct a struct of NEON vectors in a dispatched
    // function.
    constexpr int room =
        std::is_integral_v<Degree> ? check_schedule::max_degree : most_unrolled;
    vec posteriors[room];
    vec bias[room];    // P(0) - P(1) of the variable without this check
    vec earlier[room]; // the product of the biases of the edges before

    vec product = hn::Set(d, surest);
    repeat(degree, [&](int edge) JSCC_INLINED {
        const vec old = hn::LoadU(d, messages + edge * lanes);
        posteriors[edge] = at.load(before, edge);
        const vec ones = posteriors[edge] * (one + old);
        const vec zeros = one - old;
        bias[edge] = (zeros - ones) / (zeros + ones);
        if constexpr (Flooding)
            posteriors[edge] = at.load(after, edge);
        earlier[edge] = product;
        product *= bias[edge];
    });
    product = one;
    repeat(degree, [&](int from_end) JSCC_INLINED {
        const int edge = degree - 1 - from_end;
        const vec message = earlier[edge] * product;
        product *= bias[edge];
        const vec old = hn::LoadU(d, messages + edge * lanes);
        const vec posterior = posteriors[edge] * (one + old) * (one - message) /
                              ((one - old) * (one + message));
        // Clipped, a posterior would lack part of the messages that are divided out
        // later, and could change sides. One that would overflow is sure enough without
        // this.
        const auto fits =
            hn::And(posterior<hn::Set(d, max_posterior_ratio), posterior> hn::Set(
                d, 1 / max_posterior_ratio));
        hn::StoreU(hn::IfThenElse(fits, message, old), d, messages + edge * lanes);
        at.store(hn::IfThenElse(fits, posterior, posteriors[edge]), after, edge);
    });
}

//! With the degree known at compile time, the edges' state stays in registers.
template <bool Flooding, int Degree = 3>
HWY_INLINE void update_layer_in_runs(const layer_access<true> at,
                                     int degree,
                                     float* messages,
                                     const float* before,
                                     float* after)
{
    if constexpr (Flooding || Degree > most_unrolled)
        update_layer<Flooding>(at, degree, messages, before, after);
    else if (degree == Degree)
        update_layer<Flooding>(at, constant<Degree>(), messages, before, after);
    else
        update_layer_in_runs<Flooding, Degree + 1>(at, degree, messages, before, after);
}

template <bool Flooding>
void update_layers(const check_schedule& schedule,
                   float* messages,
                   const float* before,
                   float* after)
{
    for (const check_schedule::layer& layer : schedule.layers) {
        for (size_t lane = 0; lane < static_cast<size_t>(layer.checks); lane += width) {
            if (layer.in_runs)
                update_layer_in_runs<Flooding>({ schedule, layer, lane },
                                               layer.degree,
                                               messages + lane,
                                               before,
                                               after);
            else
                update_layer<Flooding, false>({ schedule, layer, lane },
                                              layer.degree,
                                              messages + lane,
                                              before,
                                              after);
        }
        messages += layer.degree * lanes;
    }
}

void update_checks(const check_schedule& schedule,
                   float* messages,
                   const float* before,
                   float* after)
{
    if (before == after)
        update_layers<false>(schedule, messages, after, after);
    else
        update_layers<true>(schedule, messages, before, after);
}

template <bool InRuns>
HWY_INLINE bool
layer_holds(const layer_access<InRuns> at, size_t degree, const float* posterior)
{
    const wide d;
    auto odd = hn::FirstN(d, 0);
    for (size_t edge = 0; edge < degree; ++edge)
        odd = hn::Xor(odd, at.load(posterior, edge) > hn::Set(d, 1));
    return hn::AllFalse(d, hn::And(odd, at.active()));
}

bool checks_hold(const check_schedule& schedule, const float* posterior)
{
    for (const check_schedule::layer& layer : schedule.layers) {
        for (size_t lane = 0; lane < static_cast<size_t>(layer.checks); lane += width) {
            if (!(layer.in_runs ? layer_holds<true>(
                                      { schedule, layer, lane }, layer.degree, posterior)
                                : layer_holds<false>({ schedule, layer, lane },
                                                     layer.degree,
                                                     posterior)))
                return false;
        }
    }
    return true;
}

} // namespace gr::jscc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::jscc {

HWY_EXPORT(update_checks);
HWY_EXPORT(checks_hold);

void kernels::update_checks(const check_schedule& schedule,
                            float* messages,
                            const float* before,
                            float* after)
{
    HWY_DYNAMIC_DISPATCH(update_checks)(schedule, messages, before, after);
}

bool kernels::checks_hold(const check_schedule& schedule, const float* posterior)
{
    return HWY_DYNAMIC_DISPATCH(checks_hold)(schedule, posterior);
}

} // namespace gr::jscc
#endif
