"""Reads and writes the recordings in fixtures/spark/, which hold the answers of all targets.

A line is one question. Each of its fields is written once, under the names of the targets that share its value:

    {"spark-4 spark-3.5":{"set":"written","hint":"...","json":"..."},"spark-4":{"ddl":"..."},"spark-3.5":{"ddl":"..."}}

As a script, it replaces one target's part of a recording: recordings.py NAME TARGET < JSON array of records
"""

from __future__ import annotations

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any, Dict, Tuple

from environments import ROOT

TARGETS = ["spark-4", "spark-3.5", "koalas"]
# The fields that say which question a record answers.
IDENTIFYING = ["set", "title", "hint", "text", "module"]

Record = Dict[str, Any]
# A question's identity, and what each target that was asked recorded for it.
Question = Tuple[str, Dict[str, Record]]


def path_of(name: str) -> Path:
    return ROOT / "fixtures" / "spark" / f"{name}.jsonl"


def compact(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def read(name: str, target: str) -> list[Record]:
    """One target's records, in the order in which it was asked."""
    lines = path_of(name).read_text(encoding="ascii").splitlines() if path_of(name).exists() else []
    records = (
        {
            key: value
            for targets, part in json.loads(line).items()
            if target in targets.split()
            for key, value in part.items()
        }
        for line in lines
    )
    return [record for record in records if record]


def merged(questions: list[Question], target: str, records: list[Record]) -> list[Question]:
    """Adds a target's records to the same questions of the other targets, and keeps the order of both."""
    places = {identity: place for place, (identity, _) in enumerate(questions)}
    seen: Counter[str] = Counter()
    result: list[Question] = []
    taken = 0
    for record in records:
        # A question that is asked twice has a line for each time.
        asked = compact([record.get(key) for key in IDENTIFYING])
        seen[asked] += 1
        identity = f"{asked} {seen[asked]}"
        place = places.get(identity, -1)
        if place < taken:
            result.append((identity, {target: record}))
        else:
            result += [*questions[taken:place], (identity, {**questions[place][1], target: record})]
            taken = place + 1
    return result + questions[taken:]


def line_of(records: dict[str, Record]) -> str:
    """The text does not depend on the order of a record's fields, so an answer that stays the same keeps its line."""
    keys = {key for record in records.values() for key in record}
    parts: dict[str, Record] = {}
    for key in [*(key for key in IDENTIFYING if key in keys), *sorted(keys.difference(IDENTIFYING))]:
        sharing: dict[str, list[str]] = {}
        for target, record in records.items():
            if key in record:
                sharing.setdefault(compact(record[key]), []).append(target)
        for targets in sharing.values():
            parts.setdefault(" ".join(targets), {})[key] = records[targets[0]][key]
    return compact(parts) + "\n"


def write(name: str, target: str, records: list[Record]) -> None:
    """The other targets' records stay as they are."""
    questions: list[Question] = []
    for each in TARGETS:
        questions = merged(questions, each, records if each == target else read(name, each))
    path_of(name).write_bytes("".join(line_of(by_target) for _, by_target in questions).encode("ascii"))


if __name__ == "__main__":
    write(sys.argv[1], sys.argv[2], json.load(sys.stdin.buffer))
