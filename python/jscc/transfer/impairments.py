# SPDX-License-Identifier: GPL-3.0-or-later
"""A simulated radio channel."""

import math
from dataclasses import dataclass
from typing import Any, Optional

from gnuradio import channels

AMPLITUDE = 0.5  # what burst_transmitter gives by default


@dataclass(frozen=True)
class Impairments:
    """The frequency offset is a share of the symbol rate."""

    esn0_db: Optional[float] = None
    frequency_offset: float = 0
    clock_offset_ppm: float = 0
    seed: int = 0

    def block(self, sps: int) -> Any:
        """GNU Radio's channel model, for bursts at the transmitter's own level."""
        noise = 0.0
        if self.esn0_db is not None:
            noise = AMPLITUDE * math.sqrt(sps * 10 ** (-self.esn0_db / 10))
        return channels.channel_model(
            noise_voltage=noise,
            frequency_offset=self.frequency_offset / sps,
            epsilon=1 + self.clock_offset_ppm * 1e-6,
            taps=[1],
            noise_seed=self.seed + 1,  # 0 would seed it from the clock
        )
