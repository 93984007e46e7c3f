# SPDX-License-Identifier: GPL-3.0-or-later
"""Puts received frames back together."""

from typing import BinaryIO, Callable, List, Optional

from .byte_ranges import ByteRanges, Range
from .frames import Frame


class Assembler:
    """Writes each frame to its place in a file at once, so that nothing waits in memory.

    It follows the transfer that it hears first. The file is opened only then, and bytes
    that never arrive read as zeros.
    """

    def __init__(self, capacity: int, open_file: Callable[[], BinaryIO]) -> None:
        self._capacity = capacity
        self._open_file = open_file
        self._transfer: Optional[int] = None
        self.received = ByteRanges()
        self.file: Optional[BinaryIO] = None
        self.size: Optional[int] = None
        self.foreign_frames = 0

    def add(self, payload: bytes) -> None:
        try:
            frame = Frame.unpack(payload)
        except ValueError:
            self.foreign_frames += 1
            return
        if self.file is None:
            self.file, self._transfer = self._open_file(), frame.transfer
        sizes_differ = len({self.size, frame.size} - {None}) > 1
        if frame.transfer != self._transfer or sizes_differ:
            self.foreign_frames += 1
            return
        if self.size is None and frame.size is not None:
            self.size = frame.size
            self.file.truncate(self.size)

        first = frame.sequence * self._capacity
        self.file.seek(first)
        self.file.write(frame.data)
        self.file.flush()
        self.received.add(first, first + len(frame.data))

    def missing(self) -> List[Range]:
        return self.received.gaps(self.size)

    def is_complete(self) -> bool:
        return self.received.whole_prefix() == self.size
