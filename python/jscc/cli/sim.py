# SPDX-License-Identifier: GPL-3.0-or-later
"""Simulate error rates over a sweep, beside plain decoding and the Shannon limit.

It uses all cores, or all ranks under mpirun. With -o, an interrupted run resumes.
"""

import argparse
import math
from functools import lru_cache, partial
from typing import Any, Dict, List, Optional

from .. import files, sim
from .. import jscc_python as jscc
from ..sim.workers import is_leader
from . import expressions
from .arguments import add_seed, require_plot, within

_FILE_LIMIT = 1 << 30
_MOST_POINTS = 1000


def _sweep(text: str) -> List[float]:
    try:
        if ":" not in text:
            return [float(part) for part in text.split(",")]
        first, last, step = map(float, text.split(":"))
        count = math.floor((last - first) / step + 1e-9) + 1
        if 1 <= count <= _MOST_POINTS:
            return [round(first + i * step, 10) for i in range(count)]
    except (ValueError, ZeroDivisionError, OverflowError):
        pass
    raise argparse.ArgumentTypeError(
        f"'{text}' is not A,B,C or FIRST:LAST:STEP with 1 to {_MOST_POINTS} points"
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = expressions.SYNTAX
    add = parser.add_argument_group("the link").add_argument
    add("--code", default="turbo_code(4096)", help="or none; default turbo_code(4096)")
    add("--source", help="the hmm or markov that makes the data; default random bits")
    add("--file", help="send this file's second half, with the model fitted on the first")
    add("--side", help="give the decoder side information: the hmm of payload XOR side")
    add("--channel", help="a Markov channel with x for the swept value; default BPSK")
    add("--sweep", "--ebn0", type=_sweep, required=True, help="FIRST:LAST:STEP or A,B,C")

    add = parser.add_argument_group("the decoder").add_argument
    add("--model", help="its source model; default the true one, or ngram for a file")
    add("--blind", action="store_true", help="learn the source afresh in every frame")
    add("--known-channel", action="store_true", help="do not estimate the channel")
    add("--iterations", type=within(1, 10000), default=50, help="default 50")
    add("--supertrellis", choices=("auto", "none", "source", "channel"), default="auto")
    add("--exchange", default="extrinsic", help="what turbo constituents hand each other")
    add("--flooding", action="store_true", help="LDPC: not layer by layer")
    add("--no-plain", action="store_true", help="leave out plain decoding")

    group = parser.add_argument_group("the run")
    add = group.add_argument
    add("--errors", type=within(1, 10**9), default=100, help="lost frames to stop at")
    add("--max-bits", type=within(1.0, 1e15), default=1e7, help="a point; default 1e7")
    add("--workers", type=within(1, 1024), help="threads; default all cores")
    add_seed(group)
    add(
        "-o", "--output", metavar="JSON", help="keep the results here, and resume from it"
    )
    add("--csv", metavar="FILE")
    add("--plot", metavar="FILE")
    add("--trace", metavar="FILE", help="plot the last point against iteration")


def _unknown(truth: Optional[jscc.source_model]) -> Optional[jscc.source_model]:
    """A model of the same form that knows nothing."""
    if isinstance(truth, jscc.markov):
        return jscc.markov(truth.bits, per_bit=truth.per_bit, gray=truth.gray)
    return jscc.hmm(states=truth.states) if isinstance(truth, jscc.hmm) else None


def _link(arguments: argparse.Namespace) -> sim.Link:
    def parsed(name: str, wanted: type, x: Optional[float] = None) -> Any:
        text = getattr(arguments, name)
        return text and expressions.parse(f"--{name}", text, wanted, x)

    if arguments.file and arguments.source:
        raise ValueError("give --source or --file, not both")
    code = sim.Uncoded() if arguments.code == "none" else parsed("code", jscc.code)
    data, side = parsed("source", jscc.source_model), parsed("side", jscc.hmm)
    model = parsed("model", jscc.source_model)
    if arguments.file:
        data = files.read_bytes(arguments.file, _FILE_LIMIT)
        whole_bytes = math.lcm(code.k, 8) // 8
        half = len(data) // 2 // whole_bytes * whole_bytes
        model = model or jscc.ngram()
        model, data = model.fit(data[:half]) if half else model, data[half:]

    def known(truth: Any) -> Any:
        return _unknown(truth) if arguments.blind else truth

    model, correlation = model or known(data), known(side)
    if side and not data:  # the one model is then of payload XOR side
        model, correlation = model or correlation, None
    errors = lru_cache(partial(parsed, "channel", jscc.markov_channel))
    options = {name: getattr(arguments, name) for name in ("supertrellis", "exchange")}
    options.update(flooding=arguments.flooding, max_iterations=arguments.iterations)
    return sim.Link(
        code,
        data,
        model,
        errors if arguments.channel else None,
        arguments.known_channel,
        side=side,
        correlation=correlation,
        blind=arguments.blind,
        options=options,
    )


def _print(results: sim.Results) -> None:
    print(f"{'':6}{results.x_label:>18}{'frames':>9}   bit error rate (95%)", end="")
    print(f"{'':11}frame loss (95%)")
    for row in results.rows():
        rates = [
            f"{row[rate]:.2e} ({row[rate + '_low']:.1e}, {row[rate + '_high']:.1e})"
            for rate in ("ber", "loss")
        ]
        print(f"{row['curve']:6}{row['x']:18g}{row['frames']:9}", *rates, sep="   ")
    if results.limit is not None:
        print(f"{'limit':6}{results.limit:18.3g}")


def run(arguments: argparse.Namespace) -> int:
    for path in arguments.plot, arguments.trace:
        require_plot(path)
    if arguments.csv:
        files.require_writable(
            arguments.csv, arguments.file or "", arguments.output or ""
        )
    link, points = _link(arguments), arguments.sweep
    is_joint = link.source or link.errors
    links: Dict[str, sim.Link] = {"joint" if is_joint else "plain": link}
    if is_joint and not arguments.no_plain:
        links["plain"] = link.plain()

    budget = sim.Budget(arguments.errors, arguments.max_bits)
    results = sim.run(
        links, points, budget, arguments.seed, arguments.workers, arguments.output, True
    )
    if not is_leader():
        return 0
    results.limit = link.limit(min(points) / 2, min(2 * max(points), 1))
    _print(results)
    if arguments.output:
        results.save(arguments.output)
    if arguments.csv:
        results.save_csv(arguments.csv)
    if arguments.plot:
        sim.plot_curves(results, arguments.plot)
    if arguments.trace:
        progress = sim.by_iteration(link, points[-1], seed=arguments.seed)
        sim.plot_progress(
            progress, arguments.trace, f"{results.x_label} = {points[-1]:g}"
        )
    return 0
