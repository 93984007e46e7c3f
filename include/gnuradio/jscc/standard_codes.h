// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/turbo_code.h>

// In both standards a CRC is the last bits of the block, so k = size - the CRC's length.
namespace gr::jscc {

//! The turbo code of 3GPP TS 36.212, before rate matching: d0, d1, d2 at each step.
JSCC_API turbo_code::sptr lte_turbo_code(size_t size, const std::string& crc = "");

//! The 188 block sizes, from 40 to 6144.
JSCC_API std::vector<size_t> lte_turbo_sizes();

//! The turbo code of CCSDS 131.0-B, with no sync marker or randomiser.
//! Sizes are 1784, 3568, 7136 and 8920; rates are 1/2, 1/3, 1/4 and 1/6.
JSCC_API turbo_code::sptr
ccsds_turbo_code(size_t size, double rate, const std::string& crc = "");

} // namespace gr::jscc
