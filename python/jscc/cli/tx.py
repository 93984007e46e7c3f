# SPDX-License-Identifier: GPL-3.0-or-later
"""Send a file, to a radio or a recording."""

import argparse
import os
import sys
import time
import zlib
from contextlib import ExitStack
from typing import Any, BinaryIO, Iterator, List

import numpy as np

from .. import files
from ..transfer import frames, recordings
from ..transfer.ends import Drain
from ..transfer.sender import Sender
from . import air
from .arguments import within

_DEVICE_QUEUE_SECONDS = 0.5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", nargs="?", default="-", help="default standard input"
    )
    parser.add_argument(
        "--repeat",
        type=within(1, 10**9),
        default=1,
        help="send it this often; the receiver fills its gaps from each round",
    )
    air.add_arguments(parser)


def _frames(file: BinaryIO, capacity: int, repeat: int) -> Iterator[frames.Frame]:
    # Files in /proc can seek, but say that they are empty.
    size = os.fstat(file.fileno()).st_size if file.seekable() else 0
    if size == 0:
        for frame in frames.cut(file, capacity, None, 0):
            is_whole = frame.is_last and frame.sequence == 0
            yield from [frame] * (repeat if is_whole else 1)
        return
    start, checksum = file.tell(), 0
    while block := file.read(1 << 20):
        checksum = zlib.crc32(block, checksum)
    for _ in range(repeat):
        file.seek(start)
        yield from frames.cut(file, capacity, size - start, checksum)


def _open_recording(arguments: argparse.Namespace, opened: ExitStack) -> BinaryIO:
    if arguments.recording == "-":
        return sys.stdout.buffer
    path = recordings.data_path(arguments.recording)
    files.require_writable(path, arguments.file)
    return opened.enter_context(open(path, "wb"))


def run(arguments: argparse.Namespace) -> int:
    radio = air.radio(arguments)
    code, sps = air.code_and_sps(arguments)
    sender = Sender(code, sps)
    with ExitStack() as opened:
        file = sys.stdin.buffer
        if arguments.file != "-":
            file = opened.enter_context(open(arguments.file, "rb"))
        if arguments.repeat > 1 and not file.seekable():
            raise ValueError("--repeat needs a file; a pipe can be read only once")

        output: List[Any] = air.impairments(arguments, code, sps)
        if radio:
            output.append(radio.open(transmit=True))
        else:
            output.append(Drain(_open_recording(arguments, opened).write, np.complex64))
            if recordings.is_sigmf(arguments.recording):
                recordings.write_meta(arguments.recording, code, sps, arguments.rate)
        count = sender.send(_frames(file, sender.capacity, arguments.repeat), output)
    if radio:  # closing the device would cut off what it still holds
        time.sleep(_DEVICE_QUEUE_SECONDS)

    seconds = count * sender.transmitter.burst_samples() / arguments.rate
    print(f"bursts sent: {count}, {seconds:.2f} s on the air", file=sys.stderr)
    return 0
