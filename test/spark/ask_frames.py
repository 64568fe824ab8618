"""Puts the questions about frames, DDL and Parquet to one target, and writes its answers as JSON Lines.

Usage, with the target's interpreter: ask_frames.py TARGET OUTPUT [STEP], where STEP thins out the random programs.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Any, Iterator

import frames
from judge import Judge
from questions.ddl import ddl_texts
from questions.frames import written_frames
from questions.parquet import parquet_answers
from questions.random_frames import random_frame

RANDOM_PROGRAMS = {"everyday": 1000, "hazards": 300, "muddles": 300}


def records(judge: Judge, step: int) -> Iterator[dict[str, Any]]:
    yield {"imports": frames.IMPORTS.format(library=judge.library_name)}
    for program in written_frames(judge.target):
        yield {**program, "answers": frames.answers(judge, program["source"], program["conf"])}
    for text in ddl_texts():
        parsed = judge.parse_ddl(text)
        yield {"set": "ddl", "text": text, **({} if parsed is None else judge.formats(parsed))}
    yield from parquet_answers(judge)
    for group, count in RANDOM_PROGRAMS.items():
        yield from (random_frame(judge, group, number) for number in range(0, count, step))


def main(target: str, output: str, step: str = "1") -> None:
    sys.dont_write_bytecode = True
    lines = (json.dumps(record, separators=(",", ":")) + "\n" for record in records(Judge(target), int(step)))
    Path(output).write_text("".join(lines))


if __name__ == "__main__":
    main(*sys.argv[1:])
