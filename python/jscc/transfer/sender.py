# SPDX-License-Identifier: GPL-3.0-or-later
"""The transmitting flowgraph."""

import queue
from typing import Any, Iterable, Iterator, Optional, Sequence

import numpy as np
from gnuradio import blocks, gr

from .. import jscc_python as jscc
from .ends import End, Feeder
from .frames import Frame, capacity_of

_POLL_SECONDS = 0.05


class Sender:
    """Frames go in on the caller's thread, so waiting for input holds no block up."""

    def __init__(self, code: jscc.code, sps: int) -> None:
        self.capacity = capacity_of(code)
        self.transmitter = jscc.burst_transmitter(code.n, sps)
        self._queue: "queue.Queue[Optional[bytes]]" = queue.Queue(16)
        self._chain = [
            Feeder(self._queued(), np.uint8),
            blocks.stream_to_tagged_stream(1, 1, code.k // 8, "packet_len"),
            jscc.encoder(code, packed=True),
            self.transmitter,
        ]

    def _queued(self) -> Iterator[Any]:
        while True:
            try:
                payload = self._queue.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                payload = b""
            if payload is None:
                return
            yield np.frombuffer(payload, np.uint8)

    def _put(self, payload: Optional[bytes], sink: Any) -> None:
        while not (isinstance(sink, End) and sink.error):
            try:
                return self._queue.put(payload, timeout=_POLL_SECONDS)
            except queue.Full:
                pass
        raise sink.error

    def send(self, frames: Iterable[Frame], output: Sequence[Any]) -> int:
        """Runs the frames through the blocks of `output`, and returns how many."""
        graph = gr.top_block()
        graph.connect(*self._chain, *output)
        graph.start()
        count = 0
        try:
            for count, frame in enumerate(frames, 1):
                self._put(frame.pack(self.capacity), output[-1])
            self._put(None, output[-1])
            graph.wait()
        finally:
            graph.stop()
            graph.wait()
        if isinstance(output[-1], End) and output[-1].error:
            raise output[-1].error
        return count
