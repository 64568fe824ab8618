"""Puts the questions about frames, DDL and Parquet to one target, and writes the records of each recording as JSON.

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


def written_answers(judge: Judge) -> Iterator[dict[str, Any]]:
    yield {"imports": frames.IMPORTS.format(library=judge.library_name)}
    for program in written_frames(judge.target):
        yield {**program, "answers": frames.answers(judge, program["source"], program["conf"])}


def schema_answers(judge: Judge) -> Iterator[dict[str, Any]]:
    for text in ddl_texts():
        parsed = judge.parse_ddl(text)
        yield {"set": "ddl", "text": text, **({} if parsed is None else judge.formats(parsed))}
    yield from parquet_answers(judge)


def main(target: str, output: str, step: str = "1") -> None:
    sys.dont_write_bytecode = True
    judge = Judge(target)
    recordings = {"frames": list(written_answers(judge)), "schemas": list(schema_answers(judge))}
    for group, count in RANDOM_PROGRAMS.items():
        recordings["frames"] += [random_frame(judge, group, number) for number in range(0, count, int(step))]
    Path(output).write_text(json.dumps(recordings))


if __name__ == "__main__":
    main(*sys.argv[1:])
