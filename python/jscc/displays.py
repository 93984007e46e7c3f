# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks that show what a decoder is doing."""

from collections import deque
from typing import Any, Deque, List, Sequence

import numpy as np
import pmt
from gnuradio import gr


def _look_up(status: Any, path: str) -> float:
    try:
        for step in path.split("."):
            status = status[step if isinstance(status, dict) else int(step)]
        return float(status)
    except (KeyError, IndexError, TypeError, ValueError):
        return float("nan")


class status_stream(gr.sync_block):
    """Turns a decoder's status messages into streams for plots, one item for each frame.

    Each key gives one float output. A key is a path into the message, such as "ebn0_db"
    or "source.emissions.0.1", or "loss" for the share of the last `window` frames that
    failed. A value that the message lacks repeats the one before.
    """

    def __init__(self, keys: Sequence[str] = ("loss",), window: int = 20) -> None:
        if isinstance(keys, str) or not keys:
            raise ValueError(f"keys is {keys!r}; it must be a list such as ['loss']")
        if window < 1:
            raise ValueError(f"window is {window}; it must be at least 1")
        super().__init__("status_stream", None, [np.float32] * len(keys))
        self._keys = list(keys)
        self._failures: Deque[bool] = deque(maxlen=window)
        self._rows: Deque[Any] = deque(maxlen=1 << 16)
        self._last = np.zeros(len(keys))
        self.message_port_register_in(pmt.intern("status"))
        self.set_msg_handler(pmt.intern("status"), self._take)

    def _take(self, message: Any) -> None:
        try:
            status = pmt.to_python(message)
            self._failures.append(not status["ok"])
        except (KeyError, IndexError, TypeError, ValueError, RuntimeError):
            return
        status["loss"] = sum(self._failures) / len(self._failures)
        row = np.array([_look_up(status, key) for key in self._keys])
        self._last = np.where(np.isnan(row), self._last, row)
        self._rows.append(self._last)

    def work(self, input_items: List[Any], output_items: List[Any]) -> int:
        count = min(len(self._rows), len(output_items[0]))
        for i in range(count):
            for port, value in zip(output_items, self._rows.popleft()):
                port[i] = value
        return count


class text_view(gr.sync_block):
    """Shows the latest bytes of a stream as text, in the Qt widget of qwidget()."""

    _SHOWN = 1500

    def __init__(self, title: str = "") -> None:
        super().__init__("text_view", [np.uint8], None)
        self._title = title
        self._latest = b""

    def text(self) -> str:
        """What the widget shows. Bytes that are not printable ASCII appear as dots."""
        return "".join(chr(b) if 32 <= b < 127 or b == 10 else "·" for b in self._latest)

    def qwidget(self) -> Any:
        from PyQt5 import QtCore, QtGui, QtWidgets

        box = QtWidgets.QGroupBox(self._title)
        view = QtWidgets.QPlainTextEdit()
        view.setReadOnly(True)
        view.setFont(QtGui.QFontDatabase.systemFont(QtGui.QFontDatabase.FixedFont))
        QtWidgets.QVBoxLayout(box).addWidget(view)

        def refresh() -> None:
            view.setPlainText(self.text())
            view.moveCursor(QtGui.QTextCursor.End)

        timer = QtCore.QTimer(box)
        timer.timeout.connect(refresh)
        timer.start(200)
        return box

    def work(self, input_items: List[Any], output_items: List[Any]) -> int:
        self._latest = (self._latest + input_items[0].tobytes())[-self._SHOWN :]
        return len(input_items[0])
