# SPDX-License-Identifier: GPL-3.0-or-later
"""The `jscc` command. Each subcommand is a module with add_arguments() and run()."""

import sys
from typing import Optional, Sequence

from ..jscc_python import __version__
from . import demo, design, fit, rx, sim, tx
from .arguments import Parser, UsageError

_COMMANDS = {"demo": demo, "fit": fit, "sim": sim, "design": design, "tx": tx, "rx": rx}
_MISTAKE = 2
_INTERRUPTED = 130


def _parser() -> Parser:
    parser = Parser(prog="jscc", description="Joint source-channel decoding.")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    parsers = [parser]
    for name, module in _COMMANDS.items():
        text = module.__doc__ or ""
        command = commands.add_parser(name, help=text.splitlines()[0], description=text)
        module.add_arguments(command)
        parsers.append(command)
    for each in parsers:
        each.add_argument("--version", action="version", version=f"jscc {__version__}")
    return parser


def _one_line(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return " ".join(str(error).split()) or "out of memory"


def main(argv: Optional[Sequence[str]] = None) -> int:
    """Returns 0, or 1 if data was lost on the link, or 2 for a mistake."""
    try:
        arguments = _parser().parse_args(argv)
        status: int = _COMMANDS[arguments.command].run(arguments)
        return status
    except UsageError as error:
        print(_one_line(error), file=sys.stderr)
    except (ValueError, OSError, MemoryError) as error:
        print(f"jscc: {_one_line(error)}", file=sys.stderr)
    except KeyboardInterrupt:
        print("jscc: interrupted", file=sys.stderr)
        return _INTERRUPTED
    return _MISTAKE
