# SPDX-License-Identifier: GPL-3.0-or-later
"""Codes that are matched to their source."""

from dataclasses import replace
from typing import Any, List

from gnuradio import jscc
from gnuradio.jscc import limits, presets, sim
from study import Study, rate

K = 16384
OPTIONS = {"max_iterations": 100}
SOURCES = {
    "sticky source": presets.two_states(0.99, 0.99, 0.018, 0.982),
    "strong correlation": presets.strong_correlation(),
    "fast source": presets.fast_source(),
    "slow source": presets.slow_source(),
}


def matched_link(study: Study, name: str, code_rate: str) -> sim.Link:
    path = study.work / f"code of {name} {code_rate.replace('/', ' in ')}.json"
    if not path.exists():
        jscc.matched_code(SOURCES[name], K, code_rate).save(path)
    return sim.Link(jscc.load_code(path), SOURCES[name], SOURCES[name], options=OPTIONS)


def gaps(study: Study) -> None:
    rows: List[List[Any]] = []
    cases = [(name, code_rate) for code_rate in ("1/3", "1/2") for name in SOURCES]
    for name, code_rate in cases[1:3] if study.quick else cases:
        matched = matched_link(study, name, code_rate)
        default = replace(matched, code=jscc.turbo_code(K, rate=code_rate))
        limit = limits.lowest_ebn0_db(SOURCES[name], code_rate)
        needs = []
        for label, link in ("matched", matched), ("default", default):
            label = f"{name} {code_rate} {label}"
            rough = study.threshold(
                label + " rough", link, 0.3, round(limit + 1, 1), 0.3, "loss", 1, 1
            )
            needs.append(
                study.threshold(
                    label, link, 1e-4, round(rough + 0.1, 1), 0.1, "ber", 2e7, 12
                )
            )
        above = round(needs[0] + 0.5, 2)
        floor = study.tally(f"{name} {code_rate} floor", matched, above, 2e7)
        verdict = study.verdict("no worse", needs[0] <= needs[1])
        entropy = SOURCES[name].entropy_rate()
        rows.append(
            [
                name,
                entropy,
                code_rate,
                limit,
                needs[1],
                needs[0],
                needs[0] - limit,
                rate(floor.ber),
                f"{floor.lost} of {floor.frames}",
                verdict,
            ]
        )
    study.table(
        "source | entropy | rate | limit | default code | matched code | gap"
        " | BER 0.5 dB above | frames lost there | target",
        rows,
    )


def run(study: Study) -> None:
    study.say(
        "## Matched codes",
        """`matched_code` at k = 16384, with the model known and 100 iterations. Figures
        are the Eb/N0 in dB at a BER of 1e-4, with up to 2 x 10^7 bits a point. The goal
        is a gap of 0.5 dB to the limit, which holds for endless frames.""",
    )
    gaps(study)

    strong = replace(matched_link(study, "strong correlation", "1/3"), data=None)
    strong = replace(strong, side=SOURCES["strong correlation"])
    rows = []
    for name, link, target in (
        ("strong correlation, known", strong, -4.0),
        (
            "strong correlation, carried over",
            replace(strong, source=jscc.hmm(), warm_up=4),
            -4.0,
        ),
        (
            "strong correlation, blind",
            replace(strong, source=jscc.hmm(), blind=True),
            -3.6,
        ),
        ("fast source, known", matched_link(study, "fast source", "1/3"), -1.4),
    ):
        ber = study.tally(name, link, target, 3e7).ber
        rows.append([name, rate(ber), study.verdict(f"1e-4 at {target} dB", ber <= 1e-4)])
    study.say("The correlation is that of payload XOR side information here.")
    study.table("at rate 1/3 | BER over 3 x 10^7 bits | target", rows)
    curves = {
        f"{each} code": f"strong correlation 1/3 {each}"
        for each in ("matched", "default")
    }
    study.plot("matched_code", "The strong correlation", curves, strong.limit(0, 0))
