// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/hmm.h>
#include <gnuradio/sync_block.h>

namespace gr::jscc {

//! Tagged frames of payload bits on output 0, and of side information on output 1. Their
//! XOR follows `correlation`. Both carry a `frame_number` tag, by which a decoder pairs
//! them.
class JSCC_API correlated_source : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<correlated_source>;

    //! The payload follows `source`, or is random if that is null.
    static sptr make(const hmm& correlation,
                     size_t frame_len,
                     uint64_t seed = 0,
                     const hmm::sptr& source = nullptr,
                     uint64_t frames = 0,
                     const std::string& length_tag_key = "packet_len");
};

} // namespace gr::jscc
