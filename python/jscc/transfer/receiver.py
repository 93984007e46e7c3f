# SPDX-License-Identifier: GPL-3.0-or-later
"""The receiving flowgraph."""

from typing import Any, Callable, Optional, Sequence

import numpy as np
import pmt
from gnuradio import gr

from .. import jscc_python as jscc
from .ends import Drain, End


class _Frames(Drain):
    """Also reads the status messages, each of which comes just before its frame."""

    def __init__(self, take: Callable[[bytes], None], size: int) -> None:
        super().__init__(take, np.uint8, size)
        self.rescued = 0
        self.snr_db: Optional[float] = None
        self.message_port_register_in(pmt.intern("status"))
        self.set_msg_handler(pmt.intern("status"), self._note)

    def _note(self, message: Any) -> None:
        status = pmt.to_python(message)
        self.rescued += status["ok"] and status["used_source"]
        self.snr_db = status.get("snr_db", self.snr_db)


class Receiver:
    """Hands the payload of each frame that is ok to `take`, on the flowgraph's thread."""

    def __init__(
        self,
        code: jscc.code,
        sps: int,
        source: Optional[jscc.source_model],
        take: Callable[[bytes], None],
        threads: int = 1,
    ) -> None:
        self._bursts = jscc.burst_receiver(code.n, sps)
        self.decoder = jscc.decoder(
            code, source, jscc.llr(), packed=True, drop_failed=True, threads=threads
        )
        self._frames = _Frames(take, code.k // 8)
        self._graph = gr.top_block()
        self._input: Sequence[Any] = ()

    def start(self, samples: Sequence[Any]) -> None:
        """`samples` is the chain of blocks that leads up to the receiver."""
        self._input = samples
        self._graph.connect(*samples, self._bursts, self.decoder, self._frames)
        self._graph.msg_connect(self.decoder, "status", self._frames, "status")
        self._graph.start()

    def is_running(self) -> bool:
        return not (self._frames.finished or self._frames.error)

    def stop(self) -> Optional[Exception]:
        """Returns what went wrong with the input or the output, if anything."""
        self._graph.stop()
        self._graph.wait()
        ends = [end for end in (*self._input, self._frames) if isinstance(end, End)]
        return next((end.error for end in ends if end.error), None)

    def counts(self) -> str:
        snr_db = self._frames.snr_db
        return (
            f"bursts {self._bursts.bursts_found()}  ok {self.decoder.frames_ok()}  "
            f"rescued by the model {self._frames.rescued}  "
            f"lost {self.decoder.frames_failed()}  "
            f"Es/N0 {'-' if snr_db is None else f'{snr_db:.1f} dB'}"
        )
