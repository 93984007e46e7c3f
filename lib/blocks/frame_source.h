// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/frame.h"
#include "support/require.h"
#include <gnuradio/sync_block.h>

namespace gr::jscc {

//! The base of sources that cut endless streams of bits into tagged frames.
class frame_source : virtual public gr::sync_block
{
public:
    int work(int noutput_items,
             gr_vector_const_void_star&,
             gr_vector_void_star& outputs) override
    {
        uint64_t count = noutput_items;
        if (d_frames > 0)
            count = std::min(count, d_frames * d_frame_len - d_sent);
        if (count == 0)
            return WORK_DONE;
        fill(outputs, count);

        const uint64_t first_frame = (d_sent + d_frame_len - 1) / d_frame_len;
        for (uint64_t number = first_frame; number * d_frame_len < d_sent + count;
             ++number) {
            for (unsigned port = 0; port < outputs.size(); ++port) {
                const uint64_t offset =
                    nitems_written(port) + number * d_frame_len - d_sent;
                add_item_tag(port,
                             offset,
                             d_length_key,
                             pmt::from_long(static_cast<long>(d_frame_len)));
                if (outputs.size() > 1)
                    add_item_tag(
                        port, offset, frame_number_key(), pmt::from_uint64(number));
            }
        }
        d_sent += count;
        return static_cast<int>(count);
    }

protected:
    frame_source(size_t frame_len, uint64_t frames, const std::string& length_tag_key)
        : d_frame_len(frame_len),
          d_frames(frames),
          d_length_key(pmt::intern(length_tag_key))
    {
        require_range("frame_len", frame_len, 1, 1 << 24);
        require_range("frames", frames, 0.0, 1e12);
    }

    //! Whether the bit this far into the next fill() begins a frame.
    bool begins_frame(size_t index) const { return (d_sent + index) % d_frame_len == 0; }

    //! Writes the next `count` bits of each output.
    virtual void fill(gr_vector_void_star& outputs, size_t count) = 0;

private:
    const uint64_t d_frame_len;
    const uint64_t d_frames;
    const pmt::pmt_t d_length_key;
    uint64_t d_sent = 0;
};

} // namespace gr::jscc
