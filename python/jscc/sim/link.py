# SPDX-License-Identifier: GPL-3.0-or-later
"""What is simulated: data, code, channel and decoder."""

import hashlib
import json
import math
from dataclasses import dataclass, field, fields, replace
from typing import Any, Callable, Dict, List, NamedTuple, Optional, Union

import numpy as np
import numpy.typing as npt

from .. import jscc_python as jscc
from .. import limits
from .tally import Tally

Bits = npt.NDArray[np.uint8]

_BATCH_BITS = 1 << 19
_MOST_FILE_BITS = 1 << 23  # in one batch


@dataclass(frozen=True)
class Uncoded:
    """Stands in for a code: BPSK with hard decisions."""

    k: int = 1000
    rate: float = field(default=1.0, init=False)


class Batch(NamedTuple):
    """One row for each frame."""

    payloads: Bits
    received: npt.NDArray[Any]
    side: Optional[Bits]


@dataclass(frozen=True)
class Link:
    """A link with one free parameter x, which is Eb/N0 in dB unless `errors` is given.

    data: what is sent: an hmm or markov to draw from, bytes, or None for random bits.
    source: the decoder's source model.
    errors: gives the Markov channel at x. Without it the channel is BPSK in noise.
    known_channel: tell the decoder the channel's parameters.
    ignore_bursts: decode a Markov channel as if it had no memory.
    side: the hmm of payload XOR side information, if the decoder is to have that.
    correlation, options: go to frame_decoder.
    blind: reset the decoder before every frame. Otherwise it learns through a batch.
    warm_up: frames that begin each batch and are not counted.
    gain: scales the decoder's input.
    """

    code: Union[jscc.code, Uncoded]
    data: Union[jscc.hmm, jscc.markov, bytes, None] = None
    source: Optional[jscc.source_model] = None
    errors: Optional[Callable[[float], jscc.markov_channel]] = None
    known_channel: bool = False
    ignore_bursts: bool = False
    side: Optional[jscc.hmm] = None
    correlation: Optional[jscc.source_model] = None
    blind: bool = False
    warm_up: int = 0
    gain: float = 1.0
    options: Dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if isinstance(self.data, bytes) and 8 * len(self.data) < self.code.k:
            raise ValueError(
                f"the data has {len(self.data)} bytes, less than one frame of "
                f"{self.code.k} bits"
            )
        if not isinstance(self.data, (jscc.hmm, jscc.markov, bytes, type(None))):
            raise ValueError("data must be an hmm or a markov to draw from, or bytes")
        if self.warm_up < 0:
            raise ValueError(f"warm_up is {self.warm_up}; it must not be negative")

    def plain(self) -> "Link":
        """The same data and noise, decoded without models or side information."""
        options = {k: v for k, v in self.options.items() if k != "supertrellis"}
        return replace(
            self,
            source=None,
            side=None,
            correlation=None,
            ignore_bursts=True,
            options=options,
        )

    def entropy(self) -> float:
        """Per payload bit, as far as one model can tell."""
        data = jscc.ngram().fit(self.data) if isinstance(self.data, bytes) else self.data
        return min(limits.entropy_per_bit(data), limits.entropy_per_bit(self.side))

    def limit(self, lowest: float, highest: float) -> Optional[float]:
        """The x at which capacity runs out. The range is for a channel parameter."""
        errors: Any = self.errors
        if errors is None:
            ebn0_db = limits.lowest_ebn0_db(self.entropy(), self.code.rate)
            return ebn0_db if math.isfinite(ebn0_db) else None
        from scipy.optimize import brentq

        needed = self.entropy() * self.code.rate

        def spare(x: float) -> float:
            return limits.markov_capacity(errors(x)) - needed

        try:
            return float(brentq(spare, lowest, highest, rtol=1e-3))
        except ValueError:  # not in the range
            return None

    def fingerprint(self, x: float, seed: int) -> str:
        """Differs whenever the counts at x could."""

        def text_of(value: Any) -> str:
            if isinstance(value, bytes):
                return hashlib.sha256(value).hexdigest()
            if callable(value):
                return text_of(value(x))
            return str(value.to_json() if hasattr(value, "to_json") else value)

        values = {each.name: getattr(self, each.name) for each in fields(self)}
        text = json.dumps([values, x, seed], default=text_of, sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:16]

    def draw(self, x: float, seed: int, index: int) -> Batch:
        """Batch `index`. Data and noise depend only on the seed and the index."""
        seeds = np.random.SeedSequence([seed, index]).generate_state(3).tolist()
        payloads = self._payloads(index, seeds[0])
        sent = payloads if isinstance(self.code, Uncoded) else self.code.encode(payloads)
        if self.errors is not None:
            flips = self.errors(x).errors.generate(sent.size, seeds[1])
            received: Any = sent ^ flips.reshape(sent.shape)
        else:
            random = np.random.default_rng(seeds[1])
            received = random.standard_normal(sent.shape, dtype=np.float32)
            received *= jscc.noise_sigma(x, self.code.rate)
            received += 2 * sent.view(np.int8) - 1
            received *= self.gain
        side = None
        if self.side is not None:
            differences = self.side.generate(payloads.size, seeds[2])
            side = payloads ^ differences.reshape(payloads.shape)
        return Batch(payloads, received, side)

    def _payloads(self, index: int, seed: int) -> Bits:
        k = self.code.k
        if isinstance(self.data, bytes):
            frames = 8 * len(self.data) // k
            per_batch = max(_MOST_FILE_BITS // k // 8 * 8, 8)
            first = index % -(-frames // per_batch) * per_batch
            count = min(per_batch, frames - first)
            packed = np.frombuffer(self.data, np.uint8, offset=first * k // 8)
            return np.unpackbits(packed, count=count * k).reshape(count, k)
        count = self.warm_up + max(_BATCH_BITS // k, self.warm_up, 1)
        if self.data is None:
            return np.random.default_rng(seed).integers(0, 2, (count, k), np.uint8)
        row = k + -k % self.data.bits_per_symbol  # frames begin with a whole sample
        return self.data.generate(count * row, seed).reshape(count, row)[:, :k].copy()

    def _channel_model(self, x: float) -> jscc.channel_model:
        if self.errors is None:
            sigma = jscc.noise_sigma(x, self.code.rate) * self.gain
            return jscc.awgn(sigma, self.gain) if self.known_channel else jscc.awgn()
        truth = self.errors(x)
        if self.ignore_bursts:
            wrong = truth.error_rate()
            return jscc.markov_channel([[1]], [[1 - wrong, wrong]])
        if self.known_channel:
            return truth
        if isinstance(truth, jscc.gilbert_elliott):
            return jscc.gilbert_elliott()
        return jscc.markov_channel(states=truth.errors.states)

    def decode(self, x: float, batch: Batch, **more: Any) -> List[jscc.decode_result]:
        """With a fresh decoder. `more` adds to its options."""
        if isinstance(self.code, Uncoded):
            raise ValueError("an uncoded link has no decoder")
        options: Dict[str, Any] = {
            "correlation": self.correlation,
            **self.options,
            **more,
        }
        channel = self._channel_model(x)
        decoder = jscc.frame_decoder(self.code, self.source, channel, **options)
        results = []
        step = 1 if self.blind else len(batch.received)
        for first in range(0, len(batch.received), step):
            rows = slice(first, first + step)
            side = None if batch.side is None else batch.side[rows]
            results += decoder.decode(batch.received[rows], side)
            if self.blind:
                decoder.reset()
        return results

    def run_batch(self, x: float, seed: int, index: int) -> Tally:
        batch = self.draw(x, seed, index)
        if isinstance(self.code, Uncoded):
            decoded = batch.received > 0
            ok = np.ones(len(decoded), bool)
            iterations = np.zeros(len(decoded), int)
        else:
            results = self.decode(x, batch)
            decoded = np.array([result.bits for result in results])
            ok = np.array([result.ok for result in results])
            iterations = np.array([result.iterations for result in results])

        counted = slice(min(self.warm_up, len(ok) - 1), None)
        errors = np.count_nonzero(decoded != batch.payloads, axis=1)[counted]
        ok, wrong = ok[counted], errors > 0
        return Tally(
            batches=1,
            frames=len(errors),
            bits=len(errors) * self.code.k,
            bit_errors=int(errors.sum()),
            squared_errors=int(errors @ errors),
            frame_errors=int(wrong.sum()),
            lost=int((wrong | ~ok).sum()),
            undetected=int((wrong & ok).sum()),
            iterations=int(iterations[counted].sum()),
        )
