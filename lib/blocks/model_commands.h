// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "decoder/decoder_pool.h"
#include <gnuradio/logger.h>
#include <pmt/pmt.h>

namespace gr::jscc {

//! Carries out a message to a decoder's "command" port, and returns a reply for each
//! command in it. A command that fails is logged and leaves the decoder as it was.
std::vector<pmt::pmt_t>
run_model_commands(const pmt::pmt_t& message, decoder_pool& decoder, logger& log);

} // namespace gr::jscc
