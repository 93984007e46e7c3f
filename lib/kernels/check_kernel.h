// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/check_schedule.h"

namespace gr::jscc {

//! Of a variable's posterior ratio, which is the product of all its messages.
constexpr float max_posterior_ratio = 0x1p90F;

namespace kernels {

//! One exact sum-product update of every check.
//!
//! `messages` holds each edge's last message as P(0) - P(1), all 0 at first. Posteriors
//! are read from `before`, and the change goes into `after`. With the same array for
//! both, each layer sees the one before it; with a copy, the schedule is flooding.
void update_checks(const check_schedule& schedule,
                   float* messages,
                   const float* before,
                   float* after);

//! Whether the decisions on these ratios satisfy every check.
bool checks_hold(const check_schedule& schedule, const float* posterior);

} // namespace kernels
} // namespace gr::jscc
