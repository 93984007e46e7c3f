// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/frame.h"
#include <deque>
#include <gnuradio/block.h>

namespace gr::jscc {

//! The base of blocks that give out tagged frames.
//!
//! gr::tagged_stream_block needs a whole packet in one buffer and hangs on a bad tag.
//! This holds frames in storage of its own, so any size works with the default buffers.
class frame_writing_block : virtual public gr::block
{
protected:
    frame_writing_block(size_t outputs, const std::string& length_tag_key);

    void emit(size_t port, frame packet);
    bool has_pending_output() const;
    //! Whether an input is empty and will stay so.
    bool has_ended(size_t port) const;

    //! Writes what fits after the `written` items of each port, and adds to them.
    void write_pending(size_t room,
                       gr_vector_void_star& outputs,
                       std::vector<size_t>& written);
    int produce_all(const std::vector<size_t>& written);

    const pmt::pmt_t d_length_key;

private:
    struct output {
        std::deque<frame> frames;
        size_t items_done = 0; //!< Of the first frame.
    };
    std::vector<output> d_outputs;
};

} // namespace gr::jscc
