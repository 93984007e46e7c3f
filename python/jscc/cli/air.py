# SPDX-License-Identifier: GPL-3.0-or-later
"""The arguments that tx and rx share."""

import argparse
import math
from typing import Any, List, Optional, Tuple

from .. import jscc_python as jscc
from ..transfer.impairments import Impairments
from ..transfer.radios import Radio
from ..transfer.recordings import Recording
from . import expressions
from .arguments import add_seed, within

# Raw recordings and other people's transmitters rely on these: they may never change.
_DEFAULT_CODE = "turbo_code(8192, crc='crc32')"
_DEFAULT_SPS = 4


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = expressions.SYNTAX
    add = parser.add_argument_group("the same at both ends").add_argument
    add("--code", help=f"with a CRC; default {_DEFAULT_CODE}")
    add("--sps", type=within(2, 64), help=f"samples a symbol; default {_DEFAULT_SPS}")
    add(
        "--rate",
        type=within(1.0, 1e10),
        default=1e6,
        help="samples a second; default 1e6",
    )

    group = parser.add_argument_group("the back end")
    add = group.add_mutually_exclusive_group(required=True).add_argument
    add(
        "--recording", metavar="PATH", help="NAME.sigmf-meta, or raw complex floats, or -"
    )
    add("--uhd", metavar="DEVICE", nargs="?", const="", help="a USRP, such as type=b200")
    add("--soapy", metavar="DEVICE", help="a SoapySDR device, such as driver=hackrf")
    add = group.add_argument
    add("--freq", type=within(1.0, 1e12), metavar="HZ", help="a radio needs it")
    add("--gain", type=within(-100.0, 200.0), metavar="DB", help="a radio needs it")
    add("--antenna")

    group = parser.add_argument_group("simulated impairments, for recordings")
    add = group.add_mutually_exclusive_group().add_argument
    add(
        "--ebn0",
        type=within(-50.0, 100.0),
        metavar="DB",
        help="counting all that is sent",
    )
    add("--esn0", type=within(-50.0, 100.0), metavar="DB")
    add = group.add_argument
    add(
        "--freq-offset",
        type=within(-0.5, 0.5),
        default=0,
        help="share of the symbol rate",
    )
    add("--clock-ppm", type=within(-1e4, 1e4), default=0)
    add_seed(group)


def code_and_sps(
    arguments: argparse.Namespace, described: Recording = Recording("")
) -> Tuple[jscc.code, int]:
    """From the options, else from the recording's metadata, else the defaults."""
    code = None if arguments.code else described.link_code
    code = code or expressions.parse("--code", arguments.code or _DEFAULT_CODE, jscc.code)
    return code, arguments.sps or described.sps or _DEFAULT_SPS


def radio(arguments: argparse.Namespace) -> Optional[Radio]:
    """None if the back end is a recording."""
    if arguments.recording is not None:
        return None
    if arguments.freq is None or arguments.gain is None:
        raise ValueError("a radio needs an explicit --freq and --gain")
    if _is_impaired(arguments):
        raise ValueError("simulated impairments are for recordings, not for radios")
    driver = "uhd" if arguments.uhd is not None else "soapy"
    device = getattr(arguments, driver)
    return Radio(
        driver, device, arguments.rate, arguments.freq, arguments.gain, arguments.antenna
    )


def _is_impaired(arguments: argparse.Namespace) -> bool:
    is_noisy = arguments.ebn0 is not None or arguments.esn0 is not None
    return bool(is_noisy or arguments.freq_offset or arguments.clock_ppm)


def impairments(arguments: argparse.Namespace, code: jscc.code, sps: int) -> List[Any]:
    """The blocks that simulate them; none if none are asked for."""
    if not _is_impaired(arguments):
        return []
    esn0_db = arguments.esn0
    if arguments.ebn0 is not None:
        symbols = jscc.burst_transmitter(code.n, sps).burst_symbols()
        esn0_db = arguments.ebn0 + 10 * math.log10(code.k / symbols)
    offsets = arguments.freq_offset, arguments.clock_ppm
    return [Impairments(esn0_db, *offsets, arguments.seed).block(sps)]
