# SPDX-License-Identifier: GPL-3.0-or-later
"""What information theory allows."""

import math
from typing import Union

import numpy as np

from .jscc_python import markov_channel, parse_rate, source_model

_NODES = np.linspace(-10, 10, 2001)  # of a unit Gaussian
_WEIGHTS = np.exp(-(_NODES**2) / 2)


def entropy_per_bit(source: Union[source_model, float, None]) -> float:
    """Bits of information per payload bit. None is a random source."""
    if isinstance(source, source_model):
        return source.entropy_rate() / source.bits_per_symbol
    entropy = 1.0 if source is None else float(source)
    if not 0 <= entropy <= 1:
        raise ValueError(f"the entropy is {entropy}; it must be from 0 to 1")
    return entropy


def bpsk_capacity(esn0_db: float) -> float:
    """Bits per symbol of BPSK in Gaussian noise."""
    mean = 4 * 10 ** (esn0_db / 10)
    loss = np.logaddexp(0, -(mean + math.sqrt(2 * mean) * _NODES))
    return float(1 - loss @ _WEIGHTS / _WEIGHTS.sum() / math.log(2))


def markov_capacity(channel: markov_channel) -> float:
    """Bits per sent bit."""
    return 1 - channel.entropy_rate()


def lowest_ebn0_db(
    source: Union[source_model, float, None], rate: Union[str, float], bpsk: bool = True
) -> float:
    """The Shannon limit for a source (or its entropy per bit) at a code rate.

    With bpsk=False the symbols may be any real numbers.
    """
    ratio = parse_rate(rate)
    needed = entropy_per_bit(source) * ratio
    if needed == 0:
        return -math.inf
    if not bpsk:
        return 10 * math.log10((4**needed - 1) / 2 / ratio)
    if needed >= 1:
        return math.inf
    from scipy.optimize import brentq

    esn0_db = brentq(lambda db: bpsk_capacity(db) - needed, -150, 30)
    return float(esn0_db - 10 * math.log10(ratio))


def uncoded_ber(ebn0_db: float) -> float:
    """The Q function's bit error rate of BPSK without a code."""
    return math.erfc(math.sqrt(10 ** (ebn0_db / 10))) / 2
