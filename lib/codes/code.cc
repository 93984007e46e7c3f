// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/jscc/code.h>

#include "codes/frame_check.h"
#include "support/require_code.h"
#include <cmath>
#include <sstream>

namespace gr::jscc {

code::code(size_t message_length, size_t n, const std::string& crc)
    : d_check(&frame_check::named(crc)), d_k(message_length - d_check->length()), d_n(n)
{
    require(message_length > d_check->length(),
            "{} leaves no payload in a message of {} bits",
            crc,
            message_length);
}

size_t code::message_length() const { return d_k + d_check->length(); }

std::string code::crc() const { return d_check->name(); }

std::vector<uint8_t> code::encode(const std::vector<uint8_t>& payload) const
{
    require_payload(*this, payload);

    std::vector<uint8_t> message(message_length());
    std::copy(payload.begin(), payload.end(), message.begin());
    d_check->append(message.data(), d_k);
    std::vector<uint8_t> sent(d_n);
    encode_message(message.data(), sent.data());
    return sent;
}

bool code::passes_crc(const uint8_t* message) const
{
    return d_check->passes(message, d_k);
}

double parse_rate(const std::string& text)
{
    std::istringstream in(text);
    in.imbue(std::locale::classic());
    double numerator = 0;
    double denominator = 1;
    char slash = '/';
    in >> numerator;
    if (!in.eof() && !(in >> std::ws).eof())
        in >> slash >> denominator;
    const bool read_all = !in.fail() && (in.eof() || (in >> std::ws).eof());
    const double rate = numerator / denominator;
    require(read_all && slash == '/' && std::isfinite(rate) && rate > 0,
            "rate is '{}'; it must be a positive number or a fraction such as 1/3",
            text);
    return rate;
}

} // namespace gr::jscc
