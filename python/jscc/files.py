# SPDX-License-Identifier: GPL-3.0-or-later
"""The files that Python code reads and writes, handled as the library handles its own."""

import json
import os
from pathlib import Path
from typing import Any, Union

from .jscc_python import _read_json_file, _write_file_atomically

AnyPath = Union[str, "os.PathLike[str]"]


def read_json(path: AnyPath) -> Any:
    return json.loads(_read_json_file(path))


def write_text(path: AnyPath, text: str) -> None:
    """Atomically."""
    _write_file_atomically(path, text.encode("utf-8", "replace"))


def read_bytes(path: AnyPath, limit: int) -> bytes:
    """Refuses more than `limit` bytes without reading on."""
    with open(path, "rb") as file:
        data = file.read(limit + 1)
    if len(data) > limit:
        raise ValueError(f"{path} is too large: the limit is {limit >> 20} MiB")
    return data


def require_writable(path: AnyPath, *inputs: AnyPath) -> None:
    """Fails now, not after the work is done, and never lets an input be overwritten."""
    target = Path(path)
    if target.is_dir():
        raise ValueError(f"cannot write {path}: it is a folder")
    if not target.parent.is_dir():
        raise ValueError(f"cannot write {path}: there is no folder {target.parent}")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise ValueError(f"cannot write {path}: permission denied")
    for source in inputs:
        if target.exists() and os.path.exists(source) and target.samefile(source):
            raise ValueError(f"cannot write {path}: it is also the input")


def require_version(what: str, version: Any, newest: int) -> None:
    if not isinstance(version, int) or version < 1:
        raise ValueError(f"{what} is {version!r}; it must be a whole number from 1 up")
    if version > newest:
        raise ValueError(
            f"{what} is {version}, newer than the version {newest} that this gr-jscc "
            "reads; upgrade gr-jscc"
        )
