"""Programs that merge, concatenate, group and reshape two written frames, and leave the result in `df`.

Each statement is also run on pandas while the program is drawn, so that the next one can name the columns that it left.
"""

from __future__ import annotations

import datetime
import importlib
import warnings
from decimal import Decimal
from random import Random
from typing import Any

from grammar.relation_data import draw_frames
from grammar.relation_steps import Steps

# So many programs in a row start from the same frames, which Spark then makes only once.
PROGRAMS_FOR_FRAMES = 10


def ran(statement: str, names: dict[str, Any]) -> bool:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            exec(statement, names)
        except Exception:
            return False
    return True


def draw_statements(rng: Random, library: str, names: dict[str, Any]) -> list[str]:
    statements = ["p = a.copy()"]
    ran(statements[0], names)

    def add(kind: str) -> bool:
        frame = names["p"]
        steps = Steps(rng, library, list(frame.columns), list(frame.index.names), list(names["b"].columns))
        statements.append(getattr(steps, kind)())
        return ran(statements[-1], names)

    if rng.random() < 0.15 and not add("aside"):
        return statements
    for _ in range(rng.choice([1, 1, 1, 2])):
        if not add("relation"):
            break
        if names["p"].ndim == 2 and names["p"].columns.nlevels > 1 and rng.random() < 0.5 and not add("flatten"):
            break
        if names["p"].ndim == 1 or rng.random() < 0.6:
            statements.append(rng.choice(["p = p.reset_index()"] * 3 + ["p = p.to_frame()"] * (names["p"].ndim == 1)))
            if not ran(statements[-1], names):
                break
        if rng.random() < 0.35 and not add("aside"):
            break
    return statements


def program(library: str, seed: str, number: int) -> dict[str, Any]:
    local, on_spark = draw_frames(Random(f"{seed} {library} frames {number // PROGRAMS_FOR_FRAMES}"))
    rng = Random(f"{seed} {library} relations {number}")
    pandas, numpy = map(importlib.import_module, ["pandas", "numpy"])
    names = {"pd": pandas, "ps": pandas, "np": numpy, "datetime": datetime, "Decimal": Decimal}
    ran(local, names)
    statements = draw_statements(rng, library, names)
    last = "p.to_pandas()" if library == "ps" and rng.random() < 0.1 else "p"
    lines = "\n".join(statements).splitlines()
    # Each line assigns to `p`, to a part of it or to `mask`.
    shown = ["mask" if line.startswith("mask") else "p" for line in lines]
    probes = ["\n".join([*lines[: at + 1], f"df = {name}\n"]) for at, name in enumerate(shown)]
    return {
        "setup": local if library == "pd" else on_spark,
        "source": "\n".join([*statements, f"df = {last}\n"]),
        "probes": probes,
    }


def on_pandas(seed: str, number: int) -> dict[str, Any]:
    return program("pd", seed, number)


def on_spark(seed: str, number: int) -> dict[str, Any]:
    return program("ps", seed, number)
