// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/parameter.h>
#include <pmt/pmt.h>

namespace gr::jscc {

pmt::pmt_t to_pmt(const parameter& value);

} // namespace gr::jscc
