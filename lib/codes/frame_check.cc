// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/frame_check.h"

#include "support/bits.h"
#include "support/require.h"
#include <array>
#include <boost/crc.hpp>

namespace gr::jscc {
namespace {

template <size_t Length, uint32_t Polynomial, uint32_t Initial, uint32_t FinalXor>
uint32_t remainder(const uint8_t* bits, size_t count)
{
    boost::crc_optimal<Length, Polynomial, Initial> by_byte;
    by_byte.process_bytes(pack_bits(bits, count).data(), count / 8);
    boost::crc_basic<Length> by_bit(Polynomial, by_byte.checksum(), FinalXor);
    for (size_t i = count - count % 8; i < count; ++i)
        by_bit.process_bit(bits[i] != 0);
    return by_bit.checksum();
}

constexpr std::array checks{
    frame_check("", 0, [](const uint8_t*, size_t) { return 0U; }),
    frame_check("crc16", 16, remainder<16, 0x1021, 0xFFFF, 0>),
    frame_check("crc24a", 24, remainder<24, 0x864CFB, 0, 0>),
    frame_check("crc24b", 24, remainder<24, 0x800063, 0, 0>),
    frame_check("crc32", 32, remainder<32, 0x04C11DB7, 0xFFFFFFFF, 0xFFFFFFFF>),
};

} // namespace

const frame_check& frame_check::named(const std::string& name)
{
    for (const frame_check& check : checks) {
        if (name == check.name())
            return check;
    }
    refuse("crc is '{}'; it must be crc16, crc24a, crc24b, crc32 or None", name);
}

void frame_check::append(uint8_t* message, size_t payload_length) const
{
    const uint32_t value = d_remainder(message, payload_length);
    for (size_t i = 0; i < d_length; ++i)
        message[payload_length + i] = (value >> (d_length - 1 - i)) & 1;
}

bool frame_check::passes(const uint8_t* message, size_t payload_length) const
{
    uint32_t received = 0;
    for (size_t i = 0; i < d_length; ++i)
        received = received << 1 | message[payload_length + i];
    return received == d_remainder(message, payload_length);
}

} // namespace gr::jscc
