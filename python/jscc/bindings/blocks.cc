// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gnuradio/jscc/awgn_channel.h>
#include <gnuradio/jscc/burst_modem.h>
#include <gnuradio/jscc/ccsds_framing.h>
#include <gnuradio/jscc/correlated_source.h>
#include <gnuradio/jscc/encoder.h>
#include <gnuradio/jscc/gilbert_elliott_channel.h>
#include <gnuradio/jscc/hmm_source.h>
#include <gnuradio/jscc/llr_demapper.h>
#include <gnuradio/jscc/markov_source.h>

namespace gr::jscc::python {
namespace {

template <class T>
using block_class = shared_class<T, gr::block, gr::basic_block>;
template <class T>
using sync_block_class = shared_class<T, gr::sync_block, gr::block, gr::basic_block>;

constexpr const char* malformed_doc =
    "Frames dropped for a bad length tag, length or type.";

py::arg_v length_tag_key() { return "length_tag_key"_a = "packet_len"; }

template <class Source, class Model>
void bind_source(py::module& m, const char* name, const char* doc)
{
    sync_block_class<Source>(m, name, doc)
        .def(py::init([](const Model& model,
                         const py::object& frame_len,
                         const py::object& seed,
                         const py::object& frames,
                         const std::string& key) {
                 return Source::make(model,
                                     to_count("frame_len", frame_len),
                                     to_count("seed", seed),
                                     to_count("frames", frames),
                                     key);
             }),
             "model"_a,
             "frame_len"_a,
             "seed"_a = 0,
             "frames"_a = 0,
             length_tag_key());
}

void bind_sources(py::module& m)
{
    bind_source<hmm_source, hmm>(
        m,
        "hmm_source",
        "Tagged frames of bits from a hidden Markov model; endless if frames is 0.");
    bind_source<markov_source, markov>(m,
                                       "markov_source",
                                       "Tagged frames of frame_len bits that spell a "
                                       "Markov chain's samples; endless if frames is 0.");

    sync_block_class<correlated_source>(
        m,
        "correlated_source",
        R"(Tagged frames of payload bits on output 0 and of side information on output 1.

Their XOR follows the hmm `correlation`. The payload follows `source`, or is random.)")
        .def(py::init([](const hmm& correlation,
                         const py::object& frame_len,
                         const py::object& seed,
                         const hmm::sptr& source,
                         const py::object& frames,
                         const std::string& key) {
                 return correlated_source::make(correlation,
                                                to_count("frame_len", frame_len),
                                                to_count("seed", seed),
                                                source,
                                                to_count("frames", frames),
                                                key);
             }),
             "correlation"_a,
             "frame_len"_a,
             "seed"_a = 0,
             "source"_a = py::none(),
             "frames"_a = 0,
             length_tag_key());
}

void bind_channels(py::module& m)
{
    sync_block_class<awgn_channel>(
        m,
        "awgn_channel",
        "Bits in, noisy BPSK samples out. rate is the code's, code.rate.")
        .def(py::init([](double ebn0_db,
                         const py::object& rate,
                         const py::object& seed,
                         double gain) {
                 return awgn_channel::make(
                     ebn0_db, to_rate(rate), to_count("seed", seed), gain);
             }),
             "ebn0_db"_a,
             "rate"_a,
             "seed"_a = 0,
             "gain"_a = 1.0)
        .def("set_ebn0_db",
             &awgn_channel::set_ebn0_db,
             "ebn0_db"_a,
             "Change the noise level while running.")
        .def("sigma",
             &awgn_channel::sigma,
             "The noise's standard deviation, before the gain.");

    sync_block_class<gilbert_elliott_channel>(
        m,
        "gilbert_elliott_channel",
        "Flips bits as a Markov channel does. An optional second output gives its state.")
        .def(py::init([](const markov_channel& model, const py::object& seed) {
                 return gilbert_elliott_channel::make(model, to_count("seed", seed));
             }),
             "model"_a,
             "seed"_a = 0);

    sync_block_class<llr_demapper>(
        m,
        "llr_demapper",
        R"(Exact LLRs from "bpsk" or "qpsk" symbols, mapped as in gr-digital.

noise_power is the variance of the complex noise, and amplitude a symbol's magnitude.)")
        .def(py::init(&llr_demapper::make),
             "modulation"_a = "bpsk",
             "noise_power"_a = 1.0,
             "amplitude"_a = 1.0,
             length_tag_key())
        .def("set_noise_power",
             &llr_demapper::set_noise_power,
             "noise_power"_a,
             "Change the noise level while running.");
}

template <class Decoder>
void bind_decoder(py::module& m, const char* name, const char* doc)
{
    block_class<Decoder>(m, name, doc)
        .def(py::init([](code::sptr code,
                         source_model::sptr source,
                         channel_model::sptr channel,
                         int max_iterations,
                         bool early_stop,
                         const py::kwargs& keywords) {
                 return Decoder::make(
                     std::move(code),
                     std::move(source),
                     std::move(channel),
                     to_options(max_iterations, early_stop, keywords, true));
             }),
             "code"_a,
             "source"_a = py::none(),
             "channel"_a = awgn::make(),
             "max_iterations"_a = 50,
             "early_stop"_a = true)
        .def("frames_ok", &Decoder::frames_ok, "Frames decoded.")
        .def(
            "frames_failed", &Decoder::frames_failed, "Whole frames that did not decode.")
        .def("frames_malformed", &Decoder::frames_malformed, malformed_doc)
        .def("source",
             &Decoder::source,
             release_gil(),
             "The source model with all that was learned so far.");
}

void bind_coders(py::module& m)
{
    block_class<encoder>(
        m, "encoder", "Tagged frames of k bits (k / 8 bytes if packed) in, n bits out.")
        .def(py::init(&encoder::make), "code"_a, "packed"_a = false, length_tag_key())
        .def("frames_malformed", &encoder::frames_malformed, malformed_doc);
    block_class<pdu_encoder>(
        m, "pdu_encoder", R"(The encoder for PDUs, on the ports "in" and "out".)")
        .def(py::init(&pdu_encoder::make), "code"_a, "packed"_a = false)
        .def("frames_malformed", &pdu_encoder::frames_malformed, malformed_doc);

    bind_decoder<decoder>(
        m,
        "decoder",
        R"(Tagged frames of n soft values in, k bits out, each with an "ok" tag.

Takes the keywords of frame_decoder but trace, and also:
packed: give out k / 8 bytes.
drop_failed: give out only frames that are ok.
output_llr, bad_state: add a float output each, in this order.
hard_input: take bytes of 0 or 1 instead of floats.
side_input: add an input for tagged frames of k side bits.
threads: decode this many frames at once; they come out in order.
length_tag_key: "packet_len" by default.
The port "status" gives a dictionary for each frame. The port "command" takes
{"save": path}, {"load": path} or "reset", and "reply" says how that went.)");
    bind_decoder<pdu_decoder>(
        m,
        "pdu_decoder",
        R"(The decoder for PDUs of floats or hard bits, on the ports "in" and "out".

The metadata may bring "side", and gains "ok", and "llr" and "bad_state" if asked for.)");
}

void bind_framing(py::module& m)
{
    block_class<burst_transmitter>(
        m,
        "burst_transmitter",
        "Tagged frames of n bits in, tagged bursts of pulse-shaped BPSK out.")
        .def(py::init([](const py::object& n,
                         int sps,
                         double amplitude,
                         const std::string& key) {
                 return burst_transmitter::make(to_count("n", n), sps, amplitude, key);
             }),
             "n"_a,
             "sps"_a = 4,
             "amplitude"_a = 0.5,
             length_tag_key())
        .def("burst_samples", &burst_transmitter::burst_samples, "The length of a burst.")
        .def("burst_symbols",
             &burst_transmitter::burst_symbols,
             "Codeword, preamble and pilots.")
        .def("frames_malformed", &burst_transmitter::frames_malformed, malformed_doc);
    block_class<burst_receiver>(
        m, "burst_receiver", R"(Samples in, tagged frames of n LLRs out.

Each frame has the tags snr_db (Es/N0), frequency_offset (a share of the symbol rate),
clock_offset_ppm and burst_start (a sample number).)")
        .def(py::init([](const py::object& n, int sps, const std::string& key) {
                 return burst_receiver::make(to_count("n", n), sps, key);
             }),
             "n"_a,
             "sps"_a = 4,
             length_tag_key())
        .def("bursts_found", &burst_receiver::bursts_found, "Bursts given out so far.");
    block_class<ccsds_framer>(
        m,
        "ccsds_framer",
        "Tagged CCSDS turbo codewords in; randomised, each after its sync marker, out.")
        .def(py::init(&ccsds_framer::make),
             "code"_a,
             "randomizer"_a = 255,
             length_tag_key());
    block_class<ccsds_deframer>(
        m,
        "ccsds_deframer",
        R"(A demodulator's soft symbols in, tagged CCSDS turbo codewords out.

Finds the sync markers in either polarity and undoes the randomiser, which is named by
its period: 255, 131071, or 0 for none.)")
        .def(py::init(&ccsds_deframer::make),
             "code"_a,
             "randomizer"_a = 255,
             length_tag_key())
        .def("frames_found", &ccsds_deframer::frames_found, "Frames given out so far.");
}

} // namespace

void bind_blocks(py::module& m)
{
    bind_sources(m);
    bind_channels(m);
    bind_coders(m);
    bind_framing(m);
}

} // namespace gr::jscc::python
