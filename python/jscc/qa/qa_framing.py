# SPDX-License-Identifier: GPL-3.0-or-later
"""Streams that are cut, mislabelled, out of step, or changed while they run."""

import numpy as np
import pmt
from gnuradio import blocks, gr, jscc
from gnuradio.jscc import presets
from helpers import (
    TestCase,
    bpsk,
    finish,
    framed,
    random_bits,
    rows,
    run,
    source,
    tag,
    tagged,
    wait_until,
)
from hypothesis import given
from hypothesis import strategies as st

CODE = jscc.turbo_code(64, "crc16")
BAD_LENGTHS = [0, -5, 7, 2**40, float(CODE.n), "long", True, None]
FAULTS = ["missing", "short", "stray"] + list(range(len(BAD_LENGTHS)))


def with_faults(frames, faults):
    """Returns the source's blocks, and which frames were left whole."""
    pieces, tags, whole, offset = [], [], [], 0
    for index, (frame, fault) in enumerate(zip(frames, faults)):
        cut_by_next = fault == "short" and faults[index + 1 : index + 2] != ["missing"]
        piece = frame[: 1 + index * 7 % (len(frame) - 1)] if cut_by_next else frame
        if fault != "missing":
            length = BAD_LENGTHS[fault] if isinstance(fault, int) else len(frame)
            tags.append(tag(offset, "packet_len", length))
        if fault in (None, "stray") or (fault == "short" and not cut_by_next):
            whole.append(index)
        pieces.append(np.append(piece, frame[:3]) if fault == "stray" else piece)
        offset += len(pieces[-1])
    return source(np.concatenate(pieces), tags), whole


class qa_bad_tags(TestCase):
    def test_each_fault_costs_one_frame_and_is_counted(self):
        payloads = random_bits((3, 64))
        for fault in set(FAULTS) - {"stray"}:
            chain, _ = with_faults(bpsk(CODE, payloads), [None, fault, None])
            decoder = jscc.decoder(CODE)
            self.assertSame(rows(run(*chain, decoder), 64), payloads[::2])
            self.assertEqual(decoder.frames_malformed(), 1, fault)

    def test_a_frame_cut_by_the_end_and_values_that_are_not_bits(self):
        payloads = random_bits((3, 64))
        payloads[0, 5] = 200
        encoder = jscc.encoder(CODE)
        chain, _ = with_faults(payloads, [None, None, "short"])
        self.assertSame(run(*chain, encoder).data(), CODE.encode(payloads[1]))
        self.assertEqual(encoder.frames_malformed(), 2)

    @given(
        st.lists(st.sampled_from([None] * 6 + FAULTS), min_size=1, max_size=25),
        st.integers(1, 300),
        st.integers(1, 2),
    )
    def test_every_intact_frame_comes_out(self, faults, most_items, threads):
        payloads = random_bits((len(faults), 64), most_items)
        soft = bpsk(CODE, payloads)
        soft[:, most_items % 50 :: 50] = np.nan
        for frames, block, expected in (
            (soft, jscc.decoder(CODE, jscc.hmm(), threads=threads), payloads),
            (payloads, jscc.encoder(CODE), CODE.encode(payloads)),
        ):
            chain, whole = with_faults(frames, faults)
            for each in chain[-1], block:
                each.set_max_noutput_items(most_items)
            self.assertSame(rows(run(*chain, block), expected.shape[1]), expected[whole])

    @given(st.integers(0, 10**6))
    def test_random_tags_and_values_never_hang_or_pass(self, seed):
        random = np.random.default_rng(seed)
        values = random.integers(0, 2**32, 6000, np.uint32).view(np.float32)
        lengths = [CODE.n, 1784, 5364] + BAD_LENGTHS
        offsets = np.sort(random.integers(0, 3000, 20))
        tags = [tag(at, "packet_len", lengths[at % len(lengths)]) for at in offsets]
        ccsds = jscc.ccsds_turbo_code(1784, "1/2")
        for stream, first, code in (
            (values, blocks.copy(4), CODE),
            (values, jscc.ccsds_deframer(ccsds), ccsds),
            (values.view(np.complex64), jscc.burst_receiver(CODE.n), CODE),
            (values.view(np.complex64), jscc.llr_demapper("qpsk"), CODE),
        ):
            decoder = jscc.decoder(code, jscc.ngram(), drop_failed=True)
            self.assertEqual(len(run(*source(stream, tags), first, decoder).data()), 0)


class qa_side_input(TestCase):
    code = jscc.turbo_code(256, "crc16")
    model = jscc.hmm([[1]], [[0.999, 0.001]])
    payloads = random_bits((8, 256))
    soft = bpsk(code, payloads, -2.5)  # too low without the side information

    def decode(self, soft_chain, side_chain):
        graph = gr.top_block()
        decoder = jscc.decoder(self.code, self.model, side_input=True, drop_failed=True)
        graph.connect(*side_chain, (decoder, 1))
        return rows(run(*soft_chain, decoder, graph=graph), 256)

    @given(*[st.sets(st.integers(0, 7), min_size=1)] * 2)
    def test_numbered_frames_stay_paired_when_some_vanish(self, sent, held):
        def numbered(frames, kept):
            numbers = [
                tag(i * frames.shape[1], "frame_number", n)
                for i, n in enumerate(sorted(kept))
            ]
            return framed(frames[sorted(kept)], *numbers)

        decoded = self.decode(numbered(self.soft, sent), numbered(self.payloads, held))
        self.assertSame(decoded, self.payloads[sorted(sent & held)])

    def test_other_frames_stay_paired_when_some_are_malformed(self):
        soft, _ = with_faults(self.soft, [None, "short", None, "missing"] + [None] * 4)
        side, _ = with_faults(self.payloads, ["stray"] + [None] * 4 + [0, None, None])
        self.assertSame(self.decode(soft, side), self.payloads[[0, 2, 4, 6, 7]])

    def test_long_frames_from_one_source_do_not_lock_up(self):
        code, graph = jscc.turbo_code(200000), gr.top_block()
        pair = jscc.correlated_source(presets.strong_correlation(), code.k, frames=3)
        decoder, sent = (
            jscc.decoder(code, jscc.hmm(), side_input=True),
            blocks.vector_sink_b(),
        )
        graph.connect((pair, 1), (decoder, 1))
        graph.connect(pair, sent)
        link = jscc.encoder(code), jscc.awgn_channel(-2.5, code.rate), decoder
        sink = run(pair, *link, graph=graph)
        self.assertEqual(sink.data(), sent.data())
        self.assertEqual(
            [number for _, number in tagged(sink, "frame_number")], [0, 1, 2]
        )


class qa_running_changes(TestCase):
    def test_settings_messages_locks_and_restarts(self):
        code, path = jscc.turbo_code(3000, "crc32"), self.folder / "model"
        for threads in 1, 2:
            graph = gr.top_block()
            channel = jscc.awgn_channel(3, code.rate)
            decoder = jscc.decoder(code, jscc.hmm(), threads=threads)
            sinks = [blocks.null_sink(1), blocks.null_sink(1)]
            start = jscc.hmm_source(presets.fast_source(), code.k)
            graph.connect(start, jscc.encoder(code), channel, decoder, sinks[0])
            graph.start()
            for step in range(24):
                before = decoder.frames_ok()
                channel.set_ebn0_db(2 + step % 3)
                message = [{"save": str(path)}, "reset", {"load": str(path)}][step % 3]
                decoder._post(pmt.intern("command"), pmt.to_pmt(message))
                self.assertEqual(decoder.source().states, 2)
                if step % 4 == 3:
                    graph.stop()
                    finish(graph)
                    graph.start()
                else:
                    graph.lock()
                    graph.disconnect(decoder, sinks[0])
                    sinks.reverse()
                    graph.connect(decoder, sinks[0])
                    graph.unlock()
                wait_until(lambda: decoder.frames_ok() > before + 5)
            graph.stop()
            finish(graph)
            self.assertLess(decoder.frames_failed(), 13)  # a restart may splice frames
