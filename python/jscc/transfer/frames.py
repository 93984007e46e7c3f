# SPDX-License-Identifier: GPL-3.0-or-later
"""How a file is cut into frames. docs/formats.md specifies the header."""

import zlib
from dataclasses import dataclass
from typing import BinaryIO, Iterator, Optional

from ..jscc_python import code

VERSION = 1
HEADER_BYTES = 14
_UNKNOWN_SIZE = (1 << 40) - 1
_MOST_FRAMES = 1 << 32
_LAST = 1


def capacity_of(link_code: code) -> int:
    """The file's bytes in one frame."""
    if link_code.crc is None:
        raise ValueError("the code has no CRC; a file needs one, such as crc='crc32'")
    if link_code.k % 8 or not HEADER_BYTES < link_code.k // 8 < 1 << 16:
        raise ValueError(
            f"the code's k is {link_code.k}; it must be whole bytes, and from "
            f"{HEADER_BYTES + 1} to 65535 of them"
        )
    return link_code.k // 8 - HEADER_BYTES


@dataclass(frozen=True)
class Frame:
    transfer: int  # tells one file's frames from another's
    sequence: int
    size: Optional[int]  # of the file; a stream knows it only in its last frame
    is_last: bool
    data: bytes

    def pack(self, capacity: int) -> bytes:
        size = _UNKNOWN_SIZE if self.size is None else self.size
        return (
            bytes([VERSION << 4 | _LAST * self.is_last])
            + self.transfer.to_bytes(2, "big")
            + self.sequence.to_bytes(4, "big")
            + len(self.data).to_bytes(2, "big")
            + size.to_bytes(5, "big")
            + self.data.ljust(capacity, b"\0")
        )

    @staticmethod
    def unpack(payload: bytes) -> "Frame":
        """Refuses a frame that `jscc tx` cannot have made."""
        if payload[0] >> 4 != VERSION:
            raise ValueError(f"its version is {payload[0] >> 4}, not {VERSION}")
        transfer, sequence, length, size = (
            int.from_bytes(payload[first:end], "big")
            for first, end in ((1, 3), (3, 7), (7, 9), (9, 14))
        )
        capacity = len(payload) - HEADER_BYTES
        is_last, end = bool(payload[0] & _LAST), sequence * capacity + length
        fits = length <= capacity and end == size if is_last else length == capacity
        if not fits or end > size:
            raise ValueError("its length does not fit its place in the file")
        data = payload[HEADER_BYTES : HEADER_BYTES + length]
        known = None if size == _UNKNOWN_SIZE else size
        return Frame(transfer, sequence, known, is_last, data)


def cut(
    stream: BinaryIO, capacity: int, size: Optional[int], mark: int
) -> Iterator[Frame]:
    """At least one frame, even for an empty stream. `mark` sets transfers apart."""
    data = stream.read(capacity)
    transfer = zlib.crc32(data, mark) & 0xFFFF
    for sequence in range(min(_MOST_FRAMES, _UNKNOWN_SIZE // capacity)):
        end = sequence * capacity + len(data)
        following = stream.read(capacity) if len(data) == capacity else b""
        if size is not None and (end >= size if following else end != size):
            raise ValueError("the file changed its size while it was being sent")
        yield Frame(transfer, sequence, size if following else end, not following, data)
        if not following:
            return
        data = following
    raise ValueError("the input is too long: the limit is 2^32 frames and 1 TB")
