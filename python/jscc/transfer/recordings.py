# SPDX-License-Identifier: GPL-3.0-or-later
"""Recordings: SigMF, or raw complex floats under any other name."""

import json
import select
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, Iterator, Optional

import numpy as np

from .. import files
from ..jscc_python import __version__, code, code_from_json
from . import frames

BURST_VERSION = 1
_CHUNK_SAMPLES = 1 << 15
_POLL_SECONDS = 0.05
# The type of a sample's part, and its value for no signal.
_DATATYPES = {
    "cf32_le": ("<f4", 0),
    "cf32_be": (">f4", 0),
    "cf64_le": ("<f8", 0),
    "ci16_le": ("<i2", 0),
    "ci16_be": (">i2", 0),
    "ci8": ("i1", 0),
    "cu8": ("u1", 127.5),
}


def is_sigmf(name: str) -> bool:
    return Path(name).suffix in (".sigmf-meta", ".sigmf-data", ".sigmf")


def data_path(name: str) -> str:
    return str(Path(name).with_suffix(".sigmf-data")) if is_sigmf(name) else name


def meta_path(name: str) -> str:
    return str(Path(name).with_suffix(".sigmf-meta"))


def write_meta(name: str, link_code: code, sps: int, rate: float) -> None:
    """It names the code, so that `jscc rx` needs no options."""
    description = {
        "core:datatype": "cf32_le",
        "core:sample_rate": rate,
        "core:version": "1.0.0",
        "core:recorder": f"gr-jscc {__version__}",
        "core:extensions": [{"name": "jscc", "version": "1.0.0", "optional": True}],
        "jscc:burst_version": BURST_VERSION,
        "jscc:frame_version": frames.VERSION,
        "jscc:sps": sps,
        "jscc:code": json.loads(link_code.to_json()),
    }
    captures = [{"core:sample_start": 0}]
    meta = {"global": description, "captures": captures, "annotations": []}
    files.write_text(meta_path(name), json.dumps(meta, indent=1) + "\n")


@dataclass(frozen=True)
class Recording:
    """A recording to be read, and what its metadata says."""

    path: str
    datatype: str = "cf32_le"
    link_code: Optional[code] = None
    sps: Optional[int] = None

    @staticmethod
    def named(name: str) -> "Recording":
        if not is_sigmf(name):
            return Recording(name)
        meta = files.read_json(meta_path(name))
        try:
            return Recording._described(data_path(name), meta)
        except ValueError as error:
            raise ValueError(f"{meta_path(name)}: {error}") from None

    @staticmethod
    def _described(path: str, meta: Any) -> "Recording":
        fields = meta.get("global") if isinstance(meta, dict) else None
        if not isinstance(fields, dict):
            raise ValueError("it is not SigMF metadata: the object 'global' is missing")
        datatype = str(fields.get("core:datatype"))
        if datatype not in _DATATYPES:
            allowed = ", ".join(_DATATYPES)
            raise ValueError(f"core:datatype is {datatype}; it must be one of {allowed}")
        if fields.get("core:num_channels", 1) != 1:
            raise ValueError("it has several channels; jscc rx reads one")
        for key, newest in ("burst", BURST_VERSION), ("frame", frames.VERSION):
            name = f"jscc:{key}_version"
            files.require_version(name, fields.get(name, 1), newest)
        sps, described = fields.get("jscc:sps"), fields.get("jscc:code")
        if not isinstance(sps, (int, type(None))):
            raise ValueError(f"jscc:sps is {sps!r}; it must be a whole number")
        link_code = None if described is None else code_from_json(json.dumps(described))
        return Recording(path, datatype, link_code, sps)

    def chunks(self) -> Iterator[Any]:
        """Opens the file now, and reads it as the result is used."""
        is_pipe = self.path == "-"
        return self._read(open(0 if is_pipe else self.path, "rb", 0, closefd=not is_pipe))

    def _read(self, file: BinaryIO) -> Iterator[Any]:
        part, zero = _DATATYPES[self.datatype]
        sample_bytes = 2 * np.dtype(part).itemsize
        data = b""
        with file:
            while True:
                # Waiting on a silent pipe would keep the flowgraph from stopping.
                if select.select([file], [], [], _POLL_SECONDS)[0]:
                    more = file.read(_CHUNK_SAMPLES * sample_bytes)
                    if not more:
                        return
                    data += more
                parts = np.frombuffer(data, part, len(data) // sample_bytes * 2)
                data = data[parts.nbytes :]
                with np.errstate(all="ignore"):  # the receiver copes with NaN
                    samples = parts.astype(np.float32) - np.float32(zero)
                yield samples.view(np.complex64)
