"""Writes the seeded programs for the judge of fixes, a line of JSON for each. It never ends by itself.

Usage, with the target's interpreter: fix_programs.py TARGET SEED [bare].
"""

from __future__ import annotations

import contextlib
import itertools
import json
import sys

from grammar import calls


def main(target: str, seed: str, bare: str = "") -> None:
    with contextlib.suppress(BrokenPipeError):
        for number in itertools.count():
            program = calls.program(seed, number, target, bool(bare))
            described = {
                "number": number,
                "source": program.text,
                "api": program.api,
                "size": "past the sample" if program.input.repeated else "tiny",
                "hasNull": any("None" in column.values for column in program.input.columns),
                "productions": sorted(program.productions),
            }
            print(json.dumps(described))


if __name__ == "__main__":
    main(*sys.argv[1:])
