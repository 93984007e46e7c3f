# SPDX-License-Identifier: GPL-3.0-or-later
"""Receive a file, from a radio or a recording.

All that arrived is kept, on Ctrl-C too. Missing bytes read as zeros and are listed, and
the exit status is then 1.
"""

import argparse
import os
import signal
import sys
import tempfile
import threading
import time
from typing import Any, BinaryIO, Callable, Optional

import numpy as np

from .. import files
from .. import jscc_python as jscc
from ..transfer.assembler import Assembler
from ..transfer.byte_ranges import describe
from ..transfer.ends import Feeder
from ..transfer.frames import capacity_of
from ..transfer.receiver import Receiver
from ..transfer.recordings import Recording, is_sigmf, meta_path
from . import air, expressions
from .arguments import within

_POLL_SECONDS = 0.05
_LOG_SECONDS = 5  # between lines, where the counts cannot be redrawn in place


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", metavar="FILE", default="-", help="default standard output")
    add("--model", default="ngram", help="to start from, or none; default ngram")
    add("--save-model", metavar="FILE", help="with what was learned, at the end")
    add("--duration", type=within(0.0, 1e9), metavar="SECONDS", help="give up after this")
    add("--threads", type=within(1, 64), default=1, help="of the decoder; default 1")
    air.add_arguments(parser)


class _Output:
    """Frames need a file that can seek. For a pipe they go through a temporary one."""

    def __init__(self, path: str, capacity: int) -> None:
        self._path = path
        self._pipe: Optional[BinaryIO] = sys.stdout.buffer if path == "-" else None
        if path != "-" and os.path.exists(path) and not os.path.isfile(path):
            self._pipe = open(path, "wb")
        self._passed_on = 0
        self.assembler = Assembler(capacity, self._open)

    def _open(self) -> Any:
        return tempfile.TemporaryFile() if self._pipe else open(self._path, "wb")

    def add(self, payload: bytes) -> None:
        self.assembler.add(payload)
        self._pass_on(self.assembler.received.whole_prefix())

    def _pass_on(self, end: int) -> None:
        file = self.assembler.file
        while self._pipe and file and self._passed_on < end:
            file.seek(self._passed_on)
            self._passed_on += self._pipe.write(
                file.read(min(end - self._passed_on, 1 << 20))
            )
            self._pipe.flush()

    def close(self) -> None:
        if self.assembler.file:
            self._pass_on(self.assembler.file.seek(0, os.SEEK_END))
            self.assembler.file.close()


def _watch(receiver: Receiver, is_done: Callable[[], bool]) -> None:
    """Shows the counts until the input ends, is_done(), or a signal asks to stop."""
    asked_to_stop = threading.Event()
    signals = signal.SIGINT, signal.SIGTERM
    handlers = [signal.signal(each, lambda *_: asked_to_stop.set()) for each in signals]
    logged = time.monotonic()
    while receiver.is_running() and not is_done() and not asked_to_stop.is_set():
        time.sleep(_POLL_SECONDS)
        if sys.stderr.isatty():
            print(receiver.counts(), end="\033[K\r", file=sys.stderr)
        elif time.monotonic() - logged > _LOG_SECONDS:
            print(receiver.counts(), file=sys.stderr)
            logged = time.monotonic()
    for each, handler in zip(signals, handlers):
        signal.signal(each, handler)


def _verdict(assembler: Assembler) -> str:
    if assembler.file is None:
        return "nothing received; both ends need the same --code, --sps and --rate"
    if assembler.missing():
        return f"missing bytes: {describe(assembler.missing())}"
    return f"received all {assembler.size} bytes"


def run(arguments: argparse.Namespace) -> int:
    radio = air.radio(arguments)
    recording = Recording("") if radio else Recording.named(arguments.recording)
    code, sps = air.code_and_sps(arguments, recording)
    model = None
    if arguments.model != "none":
        model = expressions.parse("--model", arguments.model, jscc.source_model)
    elif arguments.save_model:
        raise ValueError("--save-model needs a model; leave out --model none")
    inputs = [recording.path]
    if is_sigmf(recording.path):
        inputs.append(meta_path(recording.path))
    for path in {arguments.output, arguments.save_model} - {None, "-"}:
        files.require_writable(path, *inputs)

    output = _Output(arguments.output, capacity_of(code))
    receiver = Receiver(code, sps, model, output.add, arguments.threads)
    source = radio.open(False) if radio else Feeder(recording.chunks(), np.complex64)
    receiver.start([source, *air.impairments(arguments, code, sps)])
    deadline = time.monotonic() + (arguments.duration or float("inf"))
    _watch(
        receiver, lambda: output.assembler.is_complete() or time.monotonic() > deadline
    )
    error = receiver.stop()

    learned = receiver.decoder.source()
    if arguments.save_model and learned:
        learned.save(arguments.save_model)
    output.close()
    print(receiver.counts(), file=sys.stderr)
    if error:
        raise error
    if output.assembler.foreign_frames:
        count = output.assembler.foreign_frames
        print(f"ignored {count} frames of another transfer or format", file=sys.stderr)
    print(_verdict(output.assembler), file=sys.stderr)
    return 0 if output.assembler.is_complete() else 1
