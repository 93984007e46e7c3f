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
          d_lanes(hn::Iota(words(), d_lane)),
          d_active(below(layer.checks))
    {
    }

    HWY_INLINE hn::Mask<wide> active() const { return d_active; }

    HWY_INLINE vec load(const float* values, size_t edge) const
    {
        if constexpr (InRuns) {
            const check_schedule::runs& at = d_runs[edge];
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
            hn::BlendedStore(
                v, hn::And(below(at.split), d_active), d, values + at.first + d_lane);
            if (at.split < static_cast<int32_t>(lanes))
                hn::BlendedStore(v,
                                 hn::AndNot(below(at.split), d_active),
                                 d,
                                 values + at.second + d_lane);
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
};

template <bool InRuns, bool Flooding>
HWY_INLINE void update_layer(const layer_access<InRuns> at,
                             size_t degree,
                             float* messages,
                             const float* before,
                             float* after)
{
    const wide d;
    const vec one = hn::Set(d, 1);
    struct edge_state {
        vec ones, zeros; //!< The variable's ratio without this check, as a fraction.
        vec bias;        //!< P(0) - P(1) of that.
        vec earlier;     //!< The product of the biases of the edges before.
    };
    edge_state edges[check_schedule::max_degree];

    vec product = hn::Set(d, surest);
    for (size_t edge = 0; edge < degree; ++edge) {
        const vec old = hn::LoadU(d, messages + edge * lanes);
        const vec ones = at.load(before, edge) * (one + old);
        const vec zeros = one - old;
        const vec bias = (zeros - ones) / (zeros + ones);
        edges[edge] = {
            Flooding ? at.load(after, edge) * (one + old) : ones, zeros, bias, product
        };
        product *= bias;
    }
    product = one;
    for (size_t edge = degree; edge-- > 0;) {
        const vec message = edges[edge].earlier * product;
        product *= edges[edge].bias;
        hn::StoreU(message, d, messages + edge * lanes);
        const vec posterior =
            (edges[edge].ones * (one - message)) / (edges[edge].zeros * (one + message));
        at.store(limited(d, posterior, max_posterior_ratio), after, edge);
    }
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
                update_layer<true, Flooding>({ schedule, layer, lane },
                                             layer.degree,
                                             messages + lane,
                                             before,
                                             after);
            else
                update_layer<false, Flooding>({ schedule, layer, lane },
                                              layer.degree,
                                              messages + lane,
                                              before,
                                              after);
        }
        messages += layer.degree * lanes;
        if (!layer.in_runs) // the margin must go on standing for certain zeros
            std::fill_n(after + schedule.variables, check_schedule::margin, 0.0F);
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
