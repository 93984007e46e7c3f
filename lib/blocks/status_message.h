// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/frame_decoder.h>
#include <pmt/pmt.h>

namespace gr::jscc {

//! The dictionary that a decoder publishes for a frame, less its counters.
pmt::pmt_t status_message(const decode_result& result, double code_rate);

} // namespace gr::jscc
