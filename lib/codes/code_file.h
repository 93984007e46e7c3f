// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/turbo_code.h>

namespace gr::jscc {

//! The arguments of turbo_code::make() as a code file holds them.
parameter_map turbo_settings(size_t k, uint64_t seed, const turbo_options& options);

} // namespace gr::jscc
