// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/require_code.h"
#include <gnuradio/jscc/code.h>

namespace gr::jscc {

//! How a code's payload appears on a port: one bit to a byte, or packed.
class payload_format
{
public:
    payload_format(const code::sptr& code, bool packed)
        : d_bits(require_code(code).k()), d_packed(packed)
    {
        require(!packed || d_bits % 8 == 0,
                "k is {}; packed bytes need a multiple of 8",
                d_bits);
    }

    size_t items() const { return d_packed ? d_bits / 8 : d_bits; }

    std::vector<uint8_t> to_bits(std::vector<uint8_t> values) const
    {
        require(values.size() == items(),
                "the payload has {} {}; this code takes {}",
                values.size(),
                d_packed ? "bytes" : "bits",
                items());
        return d_packed ? unpack_bits(values.data(), d_bits) : std::move(values);
    }

    std::vector<uint8_t> from_bits(const std::vector<uint8_t>& bits) const
    {
        return d_packed ? pack_bits(bits.data(), d_bits) : bits;
    }

private:
    size_t d_bits;
    bool d_packed;
};

} // namespace gr::jscc
