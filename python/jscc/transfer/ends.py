# SPDX-License-Identifier: GPL-3.0-or-later
"""Flowgraph ends that feed on, or into, plain Python."""

from typing import Any, Callable, Iterator, List, Optional

import numpy as np
from gnuradio import gr

_DONE = -1


class End(gr.sync_block):
    """An exception in work() would hang the flowgraph, so it ends the stream instead."""

    error: Optional[Exception] = None
    finished = False

    def move(self, items: Any) -> int:
        raise NotImplementedError

    def work(self, input_items: List[Any], output_items: List[Any]) -> int:
        try:
            return self.move((input_items or output_items)[0])
        except (OSError, ValueError) as error:
            self.error = error
            return _DONE

    def stop(self) -> bool:
        self.finished = True
        return True


class Feeder(End):
    """Gives out the arrays of an iterator, which may yield an empty one to pass."""

    def __init__(self, chunks: Iterator[Any], dtype: Any) -> None:
        super().__init__("feeder", None, [dtype])
        self._chunks = chunks
        self._rest: Any = np.empty(0, dtype)

    def move(self, items: Any) -> int:
        if len(self._rest) == 0:
            self._rest = next(self._chunks, None)
            if self._rest is None:
                self._rest = ()
                return _DONE
        count = min(len(items), len(self._rest))
        items[:count], self._rest = self._rest[:count], self._rest[count:]
        return count


class Drain(End):
    """Hands the stream's bytes to a function, in pieces of `size` items if not 0."""

    def __init__(self, take: Callable[[bytes], Any], dtype: Any, size: int = 0) -> None:
        super().__init__("drain", [dtype], None)
        self._take = take
        self._piece = size * np.dtype(dtype).itemsize
        self._held = b""

    def move(self, items: Any) -> int:
        data = self._held + items.tobytes()
        piece = self._piece or len(data)
        end = len(data) - len(data) % piece
        for first in range(0, end, piece):
            self._take(data[first : first + piece])
        self._held = data[end:]
        return len(items)
