// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <string>

namespace gr::jscc {

//! A CRC over any number of bits, sent highest bit first. "No CRC" is one of length 0.
class frame_check
{
public:
    using remainder_function = uint32_t (*)(const uint8_t* bits, size_t count);

    //! Refuses a name that it does not know.
    static const frame_check& named(const std::string& name);

    constexpr frame_check(const char* name, size_t length, remainder_function remainder)
        : d_name(name), d_length(length), d_remainder(remainder)
    {
    }

    const char* name() const { return d_name; }
    size_t length() const { return d_length; }

    //! Writes the CRC after the payload.
    void append(uint8_t* message, size_t payload_length) const;
    bool passes(const uint8_t* message, size_t payload_length) const;

private:
    const char* d_name;
    size_t d_length;
    remainder_function d_remainder;
};

} // namespace gr::jscc
