// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels/forward_backward.h"

namespace gr::jscc::kernels {

//! One forward-backward pass over all windows.
void run_trellis(forward_backward::workspace& work, const trellis_pass& pass);

} // namespace gr::jscc::kernels
