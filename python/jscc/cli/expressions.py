# SPDX-License-Identifier: GPL-3.0-or-later
"""Codes and models on the command line: a file, or a call as in Python.

The text is parsed, never run. It may hold only literals, the names below, and x.
"""

import ast
import os
from pathlib import Path
from typing import Any, Callable, Dict, Optional, Type, TypeVar

from .. import jscc_python as jscc
from .. import presets

Wanted = TypeVar("Wanted")

_MAKERS = (
    "turbo_code lte_turbo_code ccsds_turbo_code ldpc_code regular_ldpc_code "
    "irregular_ldpc_code matched_code hmm markov ngram gilbert_elliott markov_channel "
    "load_code load_model"
)
_PRESETS = (
    "fast_source slow_source weak_correlation strong_correlation burst_channel "
    "random_walk two_states"
)
_FUNCTIONS: Dict[str, Callable[..., Any]] = {
    **{name: getattr(jscc, name) for name in _MAKERS.split()},
    **{name: getattr(presets, name) for name in _PRESETS.split()},
}
_LONGEST = 100_000

SYNTAX = (
    'A code or model is a file, or a call as in Python such as "turbo_code(1024, '
    f"crc='crc32')\". The names are {', '.join(_FUNCTIONS)}."
)


def _call(name: str, arguments: Any, keywords: Any) -> Any:
    if name not in _FUNCTIONS:
        raise ValueError(f"'{name}' is neither a file nor one of {', '.join(_FUNCTIONS)}")
    try:
        return _FUNCTIONS[name](*arguments, **keywords)
    except TypeError:
        raise ValueError(
            f"{name} does not take these arguments; see docs/python.md"
        ) from None


def _evaluate(node: ast.AST, x: Optional[float]) -> Any:
    if isinstance(node, ast.Name):
        return x if node.id == "x" and x is not None else _call(node.id, (), {})
    if isinstance(node, (ast.List, ast.Tuple)):
        return [_evaluate(element, x) for element in node.elts]
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
        keywords = {each.arg: _evaluate(each.value, x) for each in node.keywords}
        return _call(node.func.id, [_evaluate(each, x) for each in node.args], keywords)
    try:
        if isinstance(node, ast.BinOp) and isinstance(node.op, (ast.Div, ast.Sub)):
            left, right = _evaluate(node.left, x), _evaluate(node.right, x)
            return left / right if isinstance(node.op, ast.Div) else left - right
        return ast.literal_eval(node)
    except (ValueError, TypeError, ZeroDivisionError):
        raise ValueError(f"'{ast.unparse(node)}' is neither a file nor a value") from None


def _start_of(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.read(4096)


def _load(path: str, wanted: type) -> Any:
    if not issubclass(wanted, jscc.code):
        return jscc.load_model(path)
    is_json = b"{" in _start_of(path) or Path(path).suffix == ".json"
    is_matrix = Path(path).suffix in (".alist", ".qc") or not is_json
    return jscc.ldpc_code(path) if is_matrix else jscc.load_code(path)


def parse(
    option: str, text: str, wanted: Type[Wanted], x: Optional[float] = None
) -> Wanted:
    """`option` is the argument's name, for messages."""
    try:
        if os.path.exists(text) or ("(" not in text and not text.isidentifier()):
            value = _load(text, wanted)
        else:
            value = _evaluate(ast.parse(text[:_LONGEST].strip(), mode="eval").body, x)
    except (SyntaxError, RecursionError):
        raise ValueError(f"{option}: '{text:.60}' is neither a file nor a call") from None
    except ValueError as error:
        raise ValueError(f"{option}: {error}") from None
    if not isinstance(value, wanted):
        raise ValueError(
            f"{option}: '{text:.60}' is no {wanted.__name__.replace('_', ' ')}"
        )
    return value
