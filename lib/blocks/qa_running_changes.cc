// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing/check.h"
#include <filesystem>
#include <gnuradio/blocks/message_debug.h>
#include <gnuradio/blocks/null_sink.h>
#include <gnuradio/jscc/awgn_channel.h>
#include <gnuradio/jscc/burst_modem.h>
#include <gnuradio/jscc/decoder.h>
#include <gnuradio/jscc/encoder.h>
#include <gnuradio/jscc/hmm_source.h>
#include <gnuradio/jscc/ngram.h>
#include <gnuradio/jscc/turbo_code.h>
#include <gnuradio/top_block.h>
#include <thread>
#include <unistd.h>

// In C++, so that the sanitizers can watch a flowgraph that is changed while it runs.
namespace gr::jscc {
namespace {

void wait_until(const std::function<bool()>& condition)
{
    for (int waited = 0; !condition(); ++waited) {
        CPPUNIT_ASSERT_MESSAGE("the flowgraph hangs", waited < 120'000);
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

class running_link
{
public:
    running_link(const source_model::sptr& model, int threads, bool with_modem)
        : d_channel(awgn_channel::make(4, d_code->rate()))
    {
        decoder_block_options options;
        options.threads = threads;
        d_decoder = decoder::make(d_code, model, awgn::make(), options);
        std::vector<basic_block_sptr> chain{
            hmm_source::make(*hmm::make({ { 1 } }, { { 0.8, 0.2 } }), d_code->k()),
            encoder::make(d_code),
            d_channel,
            d_decoder,
            d_sink
        };
        if (with_modem) {
            chain[2] = burst_receiver::make(d_code->n());
            chain.insert(chain.begin() + 2, burst_transmitter::make(d_code->n()));
        }
        for (size_t i = 1; i < chain.size(); ++i)
            d_graph->connect(chain[i - 1], 0, chain[i], 0);
        d_graph->msg_connect(d_decoder, "reply", d_replies, "store");
        d_graph->msg_connect(d_decoder, "status", blocks::message_debug::make(), "store");
        d_graph->start();
    }

    ~running_link()
    {
        d_graph->stop();
        d_graph->wait();
        std::filesystem::remove(d_path);
    }

    void command(const char* name)
    {
        const size_t before = d_replies->num_messages();
        d_decoder->_post(pmt::mp("command"), pmt::cons(pmt::mp(name), pmt::mp(d_path)));
        d_channel->set_ebn0_db(3 + static_cast<double>(before % 3));
        CPPUNIT_ASSERT(!d_decoder->source()->to_json().empty());
        wait_until([&] { return d_replies->num_messages() > before; });
        const pmt::pmt_t reply = d_replies->get_message(before);
        CPPUNIT_ASSERT(pmt::to_bool(pmt::dict_ref(reply, pmt::mp("ok"), pmt::PMT_F)));
    }

    void rewire()
    {
        d_graph->lock();
        d_graph->disconnect(d_decoder, 0, d_sink, 0);
        d_sink = blocks::null_sink::make(1);
        d_graph->connect(d_decoder, 0, d_sink, 0);
        d_graph->unlock();
    }

    void restart()
    {
        d_graph->stop();
        d_graph->wait();
        d_graph->start();
    }

    void expect_frames() const
    {
        const uint64_t before = d_decoder->frames_ok();
        wait_until([&] { return d_decoder->frames_ok() > before + 2; });
    }

private:
    const std::string d_path = std::filesystem::temp_directory_path() /
                               ("jscc-test-" + std::to_string(getpid()));
    const code::sptr d_code = turbo_code::make(256, "crc32");
    const top_block_sptr d_graph = make_top_block("test");
    const awgn_channel::sptr d_channel;
    decoder::sptr d_decoder;
    const blocks::message_debug::sptr d_replies = blocks::message_debug::make();
    basic_block_sptr d_sink = blocks::null_sink::make(1);
};

void change_everything(running_link link)
{
    for (const char* name : { "save", "reset", "load" }) {
        link.expect_frames();
        link.command(name);
        link.rewire();
        link.expect_frames();
        link.restart();
    }
    link.expect_frames();
}

JSCC_TEST(a_flowgraph_survives_settings_commands_locks_and_restarts)
{
    change_everything({ hmm::make(), 1, false });
    change_everything({ ngram::make(3, 4096), 3, false });
    change_everything({ hmm::make(), 2, true });
}

} // namespace
} // namespace gr::jscc
