// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/api.h>
#include <gnuradio/jscc/parameter.h>
#include <memory>

namespace gr::jscc {

class code_factor;
class frame_check;
struct code_factor_options;

//! An error-correcting code, with the CRC if it has one. Immutable, so that one object
//! serves both ends of a link and any number of threads.
//!
//! Bits are bytes of value 0 or 1. A message is the payload followed by its CRC.
class JSCC_API code
{
public:
    using sptr = std::shared_ptr<code>;

    virtual ~code() = default;

    //! Payload bits in a frame.
    size_t k() const { return d_k; }
    //! Sent bits in a frame.
    size_t n() const { return d_n; }
    size_t message_length() const;
    //! Payload against everything sent, as Eb/N0 counts it.
    double rate() const { return static_cast<double>(d_k) / static_cast<double>(d_n); }
    //! "crc16", "crc24a", "crc24b", "crc32", or empty.
    std::string crc() const;

    //! Refuses anything but k() values of 0 or 1.
    std::vector<uint8_t> encode(const std::vector<uint8_t>& payload) const;

    //! What a code file holds besides the CRC.
    virtual std::string kind() const = 0;
    virtual parameter_map settings() const = 0;
    std::string to_json() const;
    //! Writes a code file, atomically.
    void save(const std::string& path) const;

    // For the decoder.
    bool passes_crc(const uint8_t* message) const;
    virtual void encode_message(const uint8_t* message, uint8_t* sent) const = 0;
    virtual std::unique_ptr<code_factor>
    make_factor(const code_factor_options& options) const = 0;

protected:
    code(size_t message_length, size_t n, const std::string& crc);

private:
    const frame_check* d_check;
    size_t d_k;
    size_t d_n;
};

//! Refuses a file that is damaged, too large or of a newer version, and names the cause.
JSCC_API code::sptr load_code(const std::string& path);
JSCC_API code::sptr code_from_json(const std::string& text);

//! Reads a code rate such as "1/3" or "0.75".
JSCC_API double parse_rate(const std::string& text);

} // namespace gr::jscc
