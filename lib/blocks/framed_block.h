// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/frame_reader.h"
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

//! The base of blocks that also take tagged frames, on one input or two. The block ends
//! with its first input.
class framed_block : public frame_writing_block
{
public:
    void forecast(int noutput_items, gr_vector_int& required) override;
    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override;
    bool stop() override;

protected:
    framed_block(const std::vector<frame_format>& inputs,
                 size_t outputs,
                 const std::string& length_tag_key);

    //! Whether process() has something to do without further input.
    virtual bool can_process() { return !arrived(0).empty(); }
    //! Takes frames from arrived() and emits others. An exception costs only that frame.
    virtual void process() = 0;

    std::deque<frame>& arrived(size_t port) { return d_readers[port].whole; }
    frame take(size_t port);
    //! From any thread, while the block runs: makes the scheduler ask can_process()
    //! again.
    void wake() const;

    fault_counter d_malformed;

private:
    bool has_room(size_t port) const;
    bool has_items(size_t port) const;
    bool read_frames(const gr_vector_int& available,
                     const gr_vector_const_void_star& inputs,
                     std::vector<size_t>& used);

    std::vector<frame_reader> d_readers;
    std::vector<std::vector<tag_t>> d_tags;
};

} // namespace gr::jscc
