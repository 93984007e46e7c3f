# SPDX-License-Identifier: GPL-3.0-or-later
import hashlib

import numpy as np
from gnuradio import blocks, channels, jscc
from gnuradio.jscc import presets
from helpers import TestCase, framed, random_bits, rows, run, source, tag, tagged

CODE = jscc.turbo_code(2000, "crc32")
PAYLOADS = random_bits((6, CODE.k))


def transmit(sent, sps=4):
    transmitter = jscc.burst_transmitter(sent.shape[1], sps)
    sink = run(*framed(sent), transmitter, sink=blocks.vector_sink_c)
    return rows(sink, transmitter.burst_samples()), sink


def with_noise(samples, esn0_db, seed=0):
    noise = np.random.default_rng(seed).standard_normal((len(samples), 2)) @ [1, 1j]
    return samples + noise * np.sqrt(0.5 / 10 ** (esn0_db / 10))


def receive(samples, tags=()):
    decoder = jscc.decoder(CODE, channel=jscc.llr(), drop_failed=True)
    return run(*source(samples, tags), jscc.burst_receiver(CODE.n), decoder)


class qa_burst_modem(TestCase):
    bursts, sink = transmit(CODE.encode(PAYLOADS))

    def test_bursts_suit_a_usrp(self):
        length = self.bursts.shape[1]
        self.assertEqual(
            tagged(self.sink, "packet_len"), [(i * length, length) for i in range(6)]
        )
        self.assertLess(abs(self.bursts).max(), 0.9)
        self.assertLess(abs(self.bursts[:, [0, -1]]).max(), 0.01)
        self.assertAlmostEqual(np.mean(abs(self.bursts) ** 2), 0.25, delta=0.005)

    def test_constant_data_makes_no_lines_and_stays_in_band(self):
        burst = transmit(np.zeros((1, 30000), np.uint8))[0][0]
        pieces = burst[: 100 * 1024].reshape(100, -1) * np.hanning(1024)
        spectrum = np.mean(abs(np.fft.fft(pieces)) ** 2, axis=0)
        symbol_rates = abs(np.fft.fftfreq(1024, 1 / 4))
        level = spectrum[symbol_rates < 0.3].mean()
        self.assertLess(spectrum.max(), 1.7 * level)
        self.assertLess(spectrum[symbol_rates > 0.75].max(), 1e-3 * level)

    def test_the_format_never_changes(self):
        for n, digest in (100, "d916fa3c59da96a0"), (9000, "e75c21951809f7b2"):
            burst = transmit((np.arange(n) % 3 == 0).astype(np.uint8)[None])[0][0]
            signs = burst.real[24:-24:4] > 0
            self.assertEqual(hashlib.sha256(signs.tobytes()).hexdigest()[:16], digest)

    def test_llrs_are_calibrated_and_nearly_ideal_where_the_codes_work(self):
        sent = random_bits((2, 49164))
        samples = transmit(sent)[0].ravel()
        samples = samples * np.exp(1e-10j * np.arange(len(samples)) ** 2)
        esn0 = 10**-0.85
        for level, offset, ppm in (1e-3, 0.02, 50), (1e3, -0.02, -50):
            channel = channels.channel_model(
                esn0**-0.5, offset / 4, 1 + ppm * 1e-6, [1j], 1
            )
            chain = channel, blocks.multiply_const_cc(level), jscc.burst_receiver(49164)
            sink = run(*source(samples), *chain, sink=blocks.vector_sink_f)
            towards_truth = rows(sink, 49164) * (2.0 * sent - 1)
            self.assertAlmostEqual(towards_truth.mean() / (4 * esn0), 1, delta=0.1)
            self.assertAlmostEqual(
                towards_truth.mean() ** 2 / towards_truth.var() / (2 * esn0),
                1,
                delta=0.06,
            )
            for key, value, delta in (
                ("snr_db", -8.5, 0.5),
                ("frequency_offset", offset, 1e-4),
                ("clock_offset_ppm", ppm, 5),
            ):
                np.testing.assert_allclose(
                    [v for _, v in tagged(sink, key)], [value] * 2, atol=delta
                )

    def test_the_stated_limits_hold_together(self):
        burst = self.bursts[0]
        time = np.arange(len(burst))
        for sign in 1, -1:
            cycles = sign * (0.022 * time - 0.0025 * time**2 / 2 / len(burst)) / 4
            samples = np.pad(burst * np.exp(2j * np.pi * cycles), 2000)
            channel = channels.channel_model(1.5, 0, 1 + sign * 150e-6, [1], 1)
            decoder = jscc.decoder(CODE, channel=jscc.llr(), drop_failed=True)
            sink = run(*source(samples), channel, jscc.burst_receiver(CODE.n), decoder)
            self.assertSame(rows(sink, CODE.k), PAYLOADS[:1])

    def test_back_to_back_with_gaps_and_at_changing_levels(self):
        self.assertSame(rows(receive(self.bursts), CODE.k), PAYLOADS)
        levels, gaps = [1, 1e-3, 1e3, 1, 1, 0.1], [0, 9000, 9000, 9000, 1, 333]
        pieces = [
            level * with_noise(np.append(np.zeros(gap), burst), -2.5, gap)
            for burst, level, gap in zip(self.bursts, levels, gaps)
        ]
        self.assertSame(rows(receive(np.concatenate(pieces)), CODE.k), PAYLOADS)

    def test_dropped_samples_cost_only_their_bursts(self):
        samples, length = with_noise(self.bursts.ravel(), -2.5), self.bursts.shape[1]
        dropped = np.r_[
            length + 3000 : length + 20000, 3 * length + 9000 : 4 * length + 2500
        ]
        overflow = tag(2 * length - 17000 + 5000, "rx_time", 1.5)
        sink = receive(np.delete(samples, dropped), [overflow])
        self.assertSame(rows(sink, CODE.k), PAYLOADS[[0, 2, 5]])
        self.assertEqual([offset // CODE.k for offset, _ in tagged(sink, "rx_time")], [1])

    def test_dc_and_a_carrier_are_taken_out(self):
        samples = with_noise(np.append(np.zeros(20000), self.bursts), -2.5)
        samples += 10 + 5 * np.exp(0.21j * np.arange(len(samples)))
        self.assertSame(rows(receive(samples), CODE.k)[:5], PAYLOADS[:5])

    def test_noise_holds_no_bursts(self):
        receiver = jscc.burst_receiver(CODE.n)
        run(
            *source(with_noise(np.zeros(1000000), 0)), receiver, sink=blocks.vector_sink_f
        )
        self.assertEqual(receiver.bursts_found(), 0)

    def test_bad_arguments(self):
        self.assertRefused("sps is 1", jscc.burst_receiver, 100, 1)
        self.assertRefused("n is 262145", jscc.burst_transmitter, 2**18 + 1)


class qa_ccsds_framing(TestCase):
    def link(self, rate, count, ebn0_db, randomizer=255):
        code = jscc.ccsds_turbo_code(1784, rate, "crc16")
        payloads = (
            presets.strong_correlation().generate(count * code.k).reshape(count, -1)
        )
        chain = (
            jscc.encoder(code),
            jscc.ccsds_framer(code, randomizer),
            jscc.awgn_channel(ebn0_db, code.rate),
        )
        return (
            code,
            payloads,
            rows(
                run(*framed(payloads), *chain, sink=blocks.vector_sink_f),
                code.n + 32 * int(rate[-1]),
            ),
        )

    def decode(self, code, stream, randomizer=255):
        deframer = jscc.ccsds_deframer(code, randomizer)
        decoder = jscc.decoder(code, presets.strong_correlation(), drop_failed=True)
        return run(*source(stream), deframer, decoder), deframer.frames_found()

    def test_the_marker_is_the_standards(self):
        frame = self.link("1/2", 1, 100)[2][0]
        self.assertEqual(np.packbits(frame[:64] > 0).tobytes().hex(), "034776c7272895b0")

    def test_every_rate_polarity_and_randomiser(self):
        noise = np.random.default_rng(0).standard_normal(5000)
        for rate, randomizer, gain in (
            ("1/2", 0, 1),
            ("1/3", 255, -30),
            ("1/4", 131071, 0.01),
            ("1/6", 255, -1),
        ):
            code, payloads, frames = self.link(rate, 4, 1.5, randomizer)
            sink, found = self.decode(code, gain * np.append(noise, frames), randomizer)
            self.assertSame(rows(sink, code.k), payloads)
            self.assertEqual(found, 4)
            self.assertEqual({value for _, value in tagged(sink, "inverted")}, {gain < 0})

    def test_faint_markers_and_a_slip(self):
        code, payloads, frames = self.link("1/2", 40, -0.6)
        sink, _ = self.decode(code, np.delete(frames.ravel(), 20 * frames.shape[1] + 900))
        decoded = {row.tobytes() for row in rows(sink, code.k).astype(np.uint8)}
        self.assertGreaterEqual(len(decoded & {row.tobytes() for row in payloads}), 37)

    def test_other_codes_are_refused(self):
        self.assertRefused("needs a ccsds_turbo_code", jscc.ccsds_deframer, CODE)
        self.assertRefused(
            "randomizer is 7", jscc.ccsds_framer, jscc.ccsds_turbo_code(1784, 0.5), 7
        )
