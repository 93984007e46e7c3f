// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/jscc/hmm.h>
#include <gnuradio/sync_block.h>

namespace gr::jscc {

//! Tagged frames of bits drawn from a hidden Markov model, which runs on across frames.
class JSCC_API hmm_source : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<hmm_source>;

    //! Ends after `frames` frames; never, if that is 0.
    static sptr make(const hmm& model,
                     size_t frame_len,
                     uint64_t seed = 0,
                     uint64_t frames = 0,
                     const std::string& length_tag_key = "packet_len");
};

} // namespace gr::jscc
