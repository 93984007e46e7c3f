// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/jscc/api.h>

// A BPSK burst modem that works at the low signal levels where our codes do.
// docs/formats.md specifies the burst. `n` is code.n(), up to 2^18, and `sps` the samples
// per symbol, 2 to 64.
namespace gr::jscc {

//! Tagged frames of bits in, tagged bursts of samples out. The length tag counts the
//! samples after pulse shaping, as a USRP sink needs, and each burst ends in silence.
class JSCC_API burst_transmitter : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_transmitter>;

    //! `amplitude` is the samples' root mean square; peaks reach 1.6 times that.
    static sptr make(size_t n,
                     int sps = 4,
                     double amplitude = 0.5,
                     const std::string& length_tag_key = "packet_len");

    virtual size_t burst_samples() const = 0;
    //! Codeword, preamble and pilots.
    virtual size_t burst_symbols() const = 0;
    virtual uint64_t frames_malformed() const = 0;
};

//! Samples in, tagged frames of LLRs out. Each frame has the tags "snr_db" (Es/N0),
//! "frequency_offset" (a share of the symbol rate), "clock_offset_ppm" and "burst_start".
class JSCC_API burst_receiver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_receiver>;

    static sptr
    make(size_t n, int sps = 4, const std::string& length_tag_key = "packet_len");

    virtual uint64_t bursts_found() const = 0;
};

} // namespace gr::jscc
