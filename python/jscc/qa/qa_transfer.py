# SPDX-License-Identifier: GPL-3.0-or-later
import io
import json
import signal
import subprocess
import sys
import time
from unittest import mock

import gnuradio
import numpy as np
from gnuradio import blocks, jscc, soapy, uhd
from gnuradio.jscc import presets
from gnuradio.jscc.transfer import frames
from gnuradio.jscc.transfer.assembler import Assembler
from helpers import (
    COMMAND,
    ROOT,
    TestCase,
    as_people_save,
    jscc_command,
    shared,
    wait_until,
)
from hypothesis import given
from hypothesis import strategies as st

TEXT = presets.sample_text()[:5000]  # five frames of 1010 bytes


class qa_frames(TestCase):
    @given(st.binary(max_size=100), st.booleans(), st.data())
    def test_exactly_the_lost_bytes_are_missing(self, data, knows_size, draw):
        sent = list(frames.cut(io.BytesIO(data), 7, len(data) if knows_size else None, 0))
        arrived = draw.draw(st.lists(st.sampled_from(sent), min_size=1))
        assembler = Assembler(7, io.BytesIO)
        for frame in arrived:
            assembler.add(frame.pack(7))
        held = {
            7 * frame.sequence + i for frame in arrived for i in range(len(frame.data))
        }
        missing = {i for a, b in assembler.missing() for i in range(a, b or len(data))}
        self.assertEqual(missing, set(range(len(data))) - held)
        self.assertEqual(assembler.is_complete(), set(arrived) == set(sent))
        self.assertTrue(all(assembler.file.getvalue()[i] == data[i] for i in held))

    def test_the_header_never_changes(self):
        payload = frames.Frame(0xABCD, 2, 9, True, b"x").pack(4)
        self.assertEqual(payload.hex(" ", -7), "11abcd00000002 00010000000009 78000000")

    def test_other_transfers_and_formats_are_left_out(self):
        assembler = Assembler(4, io.BytesIO)
        for transfer in 1, 2:
            assembler.add(
                frames.Frame(transfer, 0, 8, False, bytes([transfer] * 4)).pack(4)
            )
        assembler.add(bytes([0x20] * 18))
        self.assertEqual((assembler.foreign_frames, assembler.missing()), (2, [(4, 8)]))


class qa_tx_and_rx(TestCase):
    def tx(self, data, *options, name="air.cf32"):
        path = self.folder / name
        status, _, error = jscc_command(
            "tx", self.file("sent", data), "--recording", path, *options
        )
        self.assertEqual(status, 0, error)
        return path

    def rx(self, path, *options):
        out = self.folder / "received"
        out.unlink(missing_ok=True)
        status, _, error = jscc_command("rx", "--recording", path, "-o", out, *options)
        return status, out.read_bytes() if out.exists() else None, error

    def test_files_of_any_length(self):
        for data in b"", b"x", TEXT[:1010], TEXT:
            self.assertEqual(self.rx(self.tx(data))[:2], (0, data))

    def test_sigmf_names_the_code_and_takes_other_types(self):
        options = "--code", "regular_ldpc_code(2400, 3, 6, crc='crc32')", "--sps", 3
        impairments = "--ebn0", 5, "--freq-offset", -0.015, "--clock-ppm", 40
        meta = self.tx(TEXT[:400], *options, *impairments, name="air.sigmf-meta")
        text, data = meta.read_text(), meta.with_suffix(".sigmf-data")
        for contents in as_people_save(text)[2:4]:
            meta.write_bytes(contents)
            self.assertEqual(self.rx(data)[:2], (0, TEXT[:400]))
        (1000 * np.fromfile(data, "<f4")).astype("<i2").tofile(data)
        meta.write_text(text.replace("cf32_le", "ci16_le"))
        self.assertEqual(self.rx(meta)[:2], (0, TEXT[:400]))
        meta.write_text(text.replace('burst_version": 1', 'burst_version": 2'))
        self.assertIn("newer", self.rx(meta)[2])

    def test_a_stored_recording_of_version_1_still_opens(self):
        stored = ROOT / "python/jscc/qa/stored/recording.sigmf-meta"
        self.assertEqual(
            json.loads(stored.read_text())["global"]["jscc:burst_version"], 1
        )
        self.assertEqual(self.rx(stored)[:2], (0, b"Bursts of version 1.\n"))

    def test_missing_ranges_and_filling_them_from_a_repeat(self):
        path = self.tx(TEXT, "--repeat", 2)
        bursts = np.fromfile(path, np.complex64).reshape(10, -1)
        bursts[[0, 2]].tofile(path)
        status, data, error = self.rx(path)
        self.assertEqual(status, 1)
        self.assertIn("missing bytes: 1010-2019, 3030-4999", error)
        self.assertEqual(data, TEXT[:1010] + bytes(1010) + TEXT[2020:3030] + bytes(1970))
        bursts[[0, 2, 6, 8, 9]].tofile(path)
        self.assertEqual(self.rx(path)[:2], (0, TEXT))
        self.assertEqual(self.rx(self.file("silence", b""))[:2], (1, None))

    def test_a_model_of_earlier_data_rescues_every_frame(self):
        data = shared("payloads/nmea_boat.txt").read_bytes()
        model, learned = self.folder / "model", self.folder / "learned"
        jscc_command("fit", self.file("earlier", data[:60000]), "-o", model)
        path = self.tx(data[60000:80000], "--ebn0", -3.5)
        self.assertEqual(self.rx(path, "--model", "none")[:2], (1, None))
        status, received, error = self.rx(path, "--model", model, "--save-model", learned)
        self.assertEqual((status, received), (0, data[60000:80000]))
        self.assertIn(
            "bursts 20  ok 20  rescued by the model 20  lost 0  Es/N0 -8.", error
        )
        self.assertEqual(jscc.load_model(learned).bytes_learned, 60000 + 20 * 1024)

    def test_pipes(self):
        samples = subprocess.check_output([COMMAND, "tx", "--recording", "-"], input=TEXT)
        self.assertEqual(
            subprocess.check_output([COMMAND, "rx", "--recording", "-"], input=samples),
            TEXT,
        )

    def test_ctrl_c_keeps_what_came(self):
        samples = self.tx(TEXT).read_bytes()
        out, model = self.folder / "received", self.folder / "model"
        arguments = [COMMAND, "rx", "--recording", "-", "-o", out, "--save-model", model]
        with subprocess.Popen(
            arguments, stdin=subprocess.PIPE, stderr=subprocess.PIPE
        ) as rx:
            rx.stdin.write(samples[: len(samples) // 2])
            rx.stdin.flush()
            wait_until(lambda: out.exists() and out.read_bytes()[:2020] == TEXT[:2020])
            time.sleep(1)  # so that it is waiting on the silent pipe
            rx.send_signal(signal.SIGINT)
            self.assertEqual(rx.wait(60), 1)
            self.assertIn(b"missing bytes: 2020-4999", rx.stderr.read())
        self.assertEqual(jscc.load_model(model).bytes_learned, 2048)

    def test_a_full_disk_is_an_error_and_no_hang(self):
        status, _, error = jscc_command(
            "tx", self.file("sent", TEXT * 9), "--recording", "/dev/full"
        )
        self.assertEqual((status, error), (2, "jscc: No space left on device\n"))


class qa_radios(TestCase):
    """The drivers are mocks with the real blocks' methods. No device is ever made."""

    def run_with(self, driver, command, granted, *options):
        real = {"uhd": uhd.usrp_sink, "soapy": soapy.sink}[driver]
        end = blocks.vector_sink_c() if command == "tx" else blocks.vector_source_c([])
        device = mock.Mock(spec=real)
        device.to_basic_block = end.to_basic_block
        getters = (
            "get_samp_rate get_center_freq get_gain"
            if driver == "uhd"
            else "get_sample_rate get_frequency get_gain"
        )
        for name, value in zip(getters.split(), granted):
            getattr(device, name).return_value = value
        makers = dict.fromkeys(["usrp_sink", "usrp_source", "sink", "source"], device)
        module = mock.Mock(
            **{f"{name}.return_value": made for name, made in makers.items()}
        )
        where = (
            ["-o", self.folder / "out"] if command == "rx" else [self.file("sent", b"x")]
        )
        with mock.patch.object(gnuradio, driver, module):
            with mock.patch.dict(sys.modules, {f"gnuradio.{driver}": module}):
                status, _, error = jscc_command(
                    command, *where, f"--{driver}", "mock", *options
                )
        return status, error, module, device, end

    def test_bursts_reach_the_sink_with_their_length_tag(self):
        options = "--freq", 433e6, "--gain", 10
        status, _, module, device, end = self.run_with(
            "uhd", "tx", (1e6, 433e6, 10), *options
        )
        self.assertEqual(
            (status, module.usrp_sink.call_args.args[::2]), (0, ("mock", "packet_len"))
        )
        device.set_center_freq.assert_called_with(433e6, 0)
        self.assertEqual([str(each.value) for each in end.tags()], [str(len(end.data()))])
        status, _, _, device, _ = self.run_with("soapy", "tx", (1e6, 433e6, 10), *options)
        self.assertEqual(status, 0)
        device.set_length_tag_name.assert_called_with("packet_len")

    def test_what_the_device_grants_is_checked(self):
        options = "--freq", 433e6, "--gain", 10
        for driver in "uhd", "soapy":
            for cause, granted in (
                ("rate to 1000100", (1000100, 433e6, 10)),
                ("frequency", (1e6, 400e6, 10)),
                ("gain to 40", (1e6, 433e6, 40)),
                ("nothing received", (1e6, 433e6, 10)),
            ):
                self.assertIn(cause, self.run_with(driver, "rx", granted, *options)[1])

    def test_transmitting_needs_a_frequency_and_a_gain(self):
        for options in [], ["--freq", 433e6], ["--gain", 0]:
            status, error, module, _, _ = self.run_with("uhd", "tx", (), *options)
            self.assertEqual((status, module.mock_calls), (2, []))
            self.assertIn("explicit --freq and --gain", error)
