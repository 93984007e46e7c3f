// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/gather.h"
#include "support/require.h"
#include <algorithm>
#include <boost/endian/conversion.hpp>
#include <cstdint>
#include <vector>

namespace gr::jscc {

//! Eight bits, one to a byte, as one byte with the first bit highest.
inline uint8_t pack_byte(const uint8_t* bits)
{
    return (boost::endian::load_little_u64(bits) * 0x8040201008040201) >> 56;
}

inline void unpack_byte(uint8_t byte, uint8_t* bits)
{
    boost::endian::store_little_u64(
        bits, ((byte * 0x8040201008040201) >> 7) & 0x0101010101010101);
}

constexpr size_t bytes_for(size_t bits) { return (bits + 7) / 8; }

//! Zeros fill the last byte.
inline std::vector<uint8_t> pack_bits(const uint8_t* bits, size_t count)
{
    std::vector<uint8_t> bytes(bytes_for(count));
    for (size_t i = 0; i < count / 8; ++i)
        bytes[i] = pack_byte(bits + 8 * i);
    for (size_t i = count - count % 8; i < count; ++i)
        bytes.back() |= bits[i] << (7 - i % 8);
    return bytes;
}

inline std::vector<uint8_t> unpack_bits(const uint8_t* bytes, size_t bit_count)
{
    std::vector<uint8_t> bits(8 * bytes_for(bit_count));
    for (size_t i = 0; i < bits.size() / 8; ++i)
        unpack_byte(bytes[i], &bits[8 * i]);
    bits.resize(bit_count);
    return bits;
}

//! out[i] = bits[order[i]]
inline void
gather_bits(const uint8_t* bits, const std::vector<int32_t>& order, uint8_t* out)
{
    gather_words(bits, order.data(), out, order.size());
}

inline void require_bits(const char* name, const std::vector<uint8_t>& bits)
{
    uint8_t seen = 0;
    for (const uint8_t bit : bits)
        seen |= bit;
    if (seen <= 1)
        return;
    const auto bad =
        std::find_if(bits.begin(), bits.end(), [](uint8_t bit) { return bit > 1; });
    refuse(
        "{} has the value {} at index {}; bits must be 0 or 1 (are these packed bytes?)",
        name,
        *bad,
        bad - bits.begin());
}

} // namespace gr::jscc
