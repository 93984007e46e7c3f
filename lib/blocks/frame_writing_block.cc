// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/frame_writing_block.h"

#include "support/require.h"
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

namespace gr::jscc {

frame_writing_block::frame_writing_block(size_t outputs,
                                         const std::string& length_tag_key)
    : d_length_key(pmt::intern(length_tag_key)), d_outputs(outputs)
{
    require(!length_tag_key.empty(),
            "length_tag_key is empty; it must name the length tag, such as packet_len");
    set_tag_propagation_policy(TPP_DONT);
}

void frame_writing_block::emit(size_t port, frame packet)
{
    packet.set_tag(d_length_key, pmt::from_long(static_cast<long>(packet.items)));
    d_outputs[port].frames.push_back(std::move(packet));
}

bool frame_writing_block::has_pending_output() const
{
    return std::any_of(d_outputs.begin(), d_outputs.end(), [](const output& port) {
        return !port.frames.empty();
    });
}

void frame_writing_block::write_pending(size_t room,
                                        gr_vector_void_star& outputs,
                                        std::vector<size_t>& written)
{
    for (size_t port = 0; port < d_outputs.size(); ++port) {
        auto& [frames, items_done] = d_outputs[port];
        while (!frames.empty() && written[port] < room) {
            frame& packet = frames.front();
            for (tag_t& tag : std::exchange(packet.tags, {})) {
                tag.offset += nitems_written(port) + written[port];
                add_item_tag(port, tag);
            }
            const size_t size = packet.bytes.size() / packet.items;
            const size_t count =
                std::min(room - written[port], packet.items - items_done);
            std::memcpy(static_cast<uint8_t*>(outputs[port]) + written[port] * size,
                        &packet.bytes[items_done * size],
                        count * size);
            written[port] += count;
            items_done += count;
            if (items_done == packet.items) {
                frames.pop_front();
                items_done = 0;
            }
        }
    }
}

int frame_writing_block::produce_all(const std::vector<size_t>& written)
{
    for (size_t port = 0; port < written.size(); ++port)
        produce(static_cast<int>(port), static_cast<int>(written[port]));
    return WORK_CALLED_PRODUCE;
}

bool frame_writing_block::has_ended(size_t port) const
{
    const buffer_reader_sptr input = detail()->input(port);
    const gr::thread::scoped_lock lock(*input->mutex());
    return input->done() && input->items_available() == 0;
}

} // namespace gr::jscc
