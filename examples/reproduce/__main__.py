# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures every published result again, and writes the page of results.

The exit status is 1 if a target is missed. An interrupted run resumes.
"""

import argparse
import sys
from pathlib import Path

import burst_modem
import matched_codes
import real_data
import sample_sources
import standard_codes
import trust
import turbo_papers
from study import Study

SECTIONS = {
    "real": real_data,
    "trust": trust,
    "turbo": turbo_papers,
    "ldpc": sample_sources,
    "matched": matched_codes,
    "standards": standard_codes,
    "modem": burst_modem,
}

INTRODUCTION = """\
# Results

This page is the output of `scripts/reproduce{flags}`. All figures are simulated; none
comes from a radio. Eb is the energy per payload bit, and limits are Shannon's for BPSK.
Unless a row says otherwise, the decoder estimates the channel itself and may take 50
iterations. "Blind" means that it is reset before every frame. A frame is lost if it is
wrong or not ok.
"""


def main() -> int:
    parser = argparse.ArgumentParser(prog="reproduce", description=__doc__)
    add = parser.add_argument
    add("--only", nargs="+", choices=list(SECTIONS), default=list(SECTIONS))
    add("--quick", action="store_true", help="a few minutes; too rough to judge targets")
    add("--data", type=Path, help="a folder with payloads/ and matrices/")
    add("--work", type=Path, default=Path("reproduce"), help="for the counts")
    add("--output", type=Path, help="for results.md and its plots; default --work")
    arguments = parser.parse_args()

    work = arguments.work / ("quick" if arguments.quick else "full")
    output = arguments.output or work
    for name in arguments.only:
        study = Study(work / name, output, arguments.data, arguments.quick)
        SECTIONS[name].run(study)
        (work / f"{name}.md").write_text(study.text())

    parts = [work / f"{name}.md" for name in SECTIONS]
    page = INTRODUCTION.format(flags=" --quick" if arguments.quick else "")
    page += "".join(part.read_text() for part in parts if part.exists())
    (output / "results.md").write_text(page)
    print(f"Wrote {output / 'results.md'}")
    return int(Study.MISSED in page)


if __name__ == "__main__":
    sys.exit(main())
