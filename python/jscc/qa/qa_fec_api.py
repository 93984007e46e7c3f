# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pmt
from gnuradio import blocks, fec, gr, jscc
from gnuradio.jscc import presets
from helpers import TestCase, bpsk, finish, framed, listen, rows, run, source, wait_until

MODEL = presets.strong_correlation()
CODE = jscc.turbo_code(1024)
PAYLOADS = MODEL.generate(4 * 1024).reshape(4, -1)
SOFT = bpsk(CODE, PAYLOADS, -1)  # too low without the model


class qa_fec_api(TestCase):
    def test_extended_blocks(self):
        encoder = fec.extended_encoder(jscc.fec_encoder(CODE), None, "11")
        self.assertSame(
            rows(run(*source(PAYLOADS), encoder), CODE.n), CODE.encode(PAYLOADS)
        )
        decoder = fec.extended_decoder(jscc.fec_decoder(CODE, MODEL), None)
        self.assertSame(rows(run(*source(SOFT), decoder), CODE.k), PAYLOADS)

    def test_tagged_blocks(self):
        encoder = fec.extended_tagged_encoder(jscc.fec_encoder(CODE), "11", "packet_len")
        self.assertSame(
            rows(run(*framed(PAYLOADS), encoder), CODE.n), CODE.encode(PAYLOADS)
        )
        definition = jscc.fec_decoder(CODE, MODEL)
        decoder = fec.extended_tagged_decoder(definition, lentagname="packet_len")
        self.assertSame(rows(run(*framed(SOFT), decoder), CODE.k), PAYLOADS)

    def through(self, block, values):
        graph = gr.top_block()
        out = listen(graph, block, "out")
        graph.start()
        block._post(pmt.intern("in"), pmt.cons(pmt.make_dict(), pmt.to_pmt(values)))
        wait_until(out)
        graph.stop()
        finish(graph)
        return out()[0][1]

    def test_async_blocks_up_to_the_mtu(self):
        for k, mtu in (1024, 1500), (11992, 1500), (16384, 2049):
            code, payload = jscc.turbo_code(k), MODEL.generate(k)
            encoder = fec.async_encoder(jscc.fec_encoder(code, mtu), False, mtu=mtu)
            self.assertSame(self.through(encoder, payload), code.encode(payload))
            for packed in False, True:
                decoder = fec.async_decoder(
                    jscc.fec_decoder(code, MODEL, mtu=mtu), packed, False, mtu
                )
                decoded = self.through(decoder, bpsk(code, payload, -1))
                self.assertSame(np.unpackbits(decoded) if packed else decoded, payload)

    def test_a_frame_above_the_mtu_is_refused(self):
        for make in jscc.fec_encoder, jscc.fec_decoder:
            self.assertRefused("2048 bytes.*MTU", make, jscc.turbo_code(16384))

    def test_the_ber_curve_generator(self):
        np.random.seed(0)  # it draws its data from NumPy's global generator
        esn0_db = [-7, -2]
        encoders = [[jscc.fec_encoder(CODE)] for _ in esn0_db]
        decoders = [[jscc.fec_decoder(CODE, jscc.hmm())] for _ in esn0_db]
        graph = gr.top_block()
        generator = fec.bercurve_generator(encoders, decoders, esn0_db, seed=1)
        sinks = [blocks.vector_sink_b() for _ in range(4)]
        for port, sink in enumerate(sinks):
            graph.connect((generator, port), sink)
        graph.start()
        wait_until(lambda: min(len(sink.data()) for sink in sinks) >= 1280)
        graph.stop()
        finish(graph)
        noisy, sent, clean, sent_too = (np.array(sink.data()[:1280]) for sink in sinks)
        self.assertGreater(np.mean(noisy != sent), 0.5)
        self.assertSame(clean, sent_too)
