// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/markov.h>
#include <gnuradio/sync_block.h>

namespace gr::jscc {

//! Tagged frames of bits that spell the samples of a Markov chain. Each frame begins with
//! a whole sample.
class JSCC_API markov_source : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<markov_source>;

    //! `frame_len` is in bits. Ends after `frames` frames; never, if that is 0.
    static sptr make(const markov& model,
                     size_t frame_len,
                     uint64_t seed = 0,
                     uint64_t frames = 0,
                     const std::string& length_tag_key = "packet_len");
};

} // namespace gr::jscc
