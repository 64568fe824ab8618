"""Writes the table of batches. Its lines are much alike, so each is kept once, as the changes to an earlier one."""

from __future__ import annotations

import json
from itertools import groupby
from operator import eq
from typing import Any, Iterable

Line = tuple[int, ...]


def runs(items: Iterable[object]) -> str:
    """`2*5` is 2, five times."""
    counted = [(item, len(list(run))) for item, run in groupby(items)]
    return " ".join(f"{item}*{times}" if times > 1 else str(item) for item, times in counted)


def as_changes(lines: list[Line]) -> list[str]:
    """`7:_*3 2` is the line that stands 7 before, with a 2 in the fourth place. Only a few are searched."""
    texts = []
    for at, line in enumerate(lines):
        back = max(range(1, min(at, 400) + 1), key=lambda by: sum(map(eq, line, lines[at - by])), default=0)
        kept = [
            number if lines[at - back][place : place + 1] != (number,) else "_" for place, number in enumerate(line)
        ]
        changes = f"{back}:{runs(kept)}".rstrip("0123456789*") if kept[-1] == "_" else f"{back}:{runs(kept)}"
        texts.append(min(runs(line), changes.removesuffix(" _"), key=len) if back else runs(line))
    return texts


def packed(measurements: dict[str, Any]) -> str:
    """`measurements` has the table of each target."""
    first = next(iter(measurements.values()))
    named = [*first["columns"], *first["singles"]]
    # The first answer stands for what was not measured.
    pools: dict[str, dict[Any, int]] = {"answers": {"": 0}, "results": {"": 0}, "lines": {}}

    def position(pool: str, item: object) -> int:
        return pools[pool].setdefault(item, len(pools[pool]))

    def entry(signature: str, cells: dict[str, Any]) -> str:
        """Has a line of answers and a line of results, each with a place for every `x`. With a `y`, it has two lines
        that list those for every `y`.
        """
        forms = [*first["singles" if signature.startswith("value ") else "columns"], *first["literals"]]
        texts = {
            cell: (answers.rstrip("."), " ".join(str(named.index(each)) if each in named else each for each in results))
            for cell, (answers, results) in cells.items()
        }

        def line(part: int, y: str) -> int:
            pool = ["answers", "results"][part]
            found = [texts.get(f"{x} {y}") for x in forms]
            return position(
                "lines", tuple(position(pool, each[part] or "." * (part == 0)) if each else 0 for each in found)
            )

        if next(iter(cells)).endswith(" "):
            return f"{line(0, '')} {line(1, '')}"
        return "y " + " ".join(str(position("lines", tuple(line(part, y) for y in forms))) for part in (0, 1))

    entries: dict[str, dict[str, list[str]]] = {}
    for signature in first["entries"]:
        for target, table in measurements.items():
            entries.setdefault(signature, {}).setdefault(entry(signature, table["entries"][signature]), []).append(
                target
            )
    for target, table in measurements.items():
        for signature in table["moves"]:
            entries.setdefault(signature, {}).setdefault("moves", []).append(target)

    def compact(value: Any) -> str:
        return json.dumps(value, separators=(",", ":"))

    lists = {**{name: first[name] for name in ("columns", "singles", "literals")}, **pools}
    lists["lines"] = as_changes(list(pools["lines"]))
    rows = [
        f"{compact(signature)}:{compact({' '.join(targets): text for text, targets in groups.items()})}"
        for signature, groups in entries.items()
    ]
    heading = "".join(f'"{name}":{compact(list(each))},\n' for name, each in lists.items())
    return "{" + heading + '"entries":{\n' + ",\n".join(rows) + "}}\n"
