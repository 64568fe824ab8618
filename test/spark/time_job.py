"""Counts the Spark jobs and the seconds that programs take, in turns, up to a sum over their `taxed` frame.

Usage, with the interpreter of spark-4: time_job.py ROUNDS FILE...
"""

from __future__ import annotations

import json
import sys
import time
from pathlib import Path
from typing import Any

import frames
from judge import Judge


def timed(judge: Judge, path: str, group: str) -> dict[str, Any]:
    context = judge.session.sparkContext
    context.setJobGroup(group, group)
    names: dict[str, Any] = {}
    start = time.perf_counter()
    frames.run(Path(path).read_text(), names)
    total = names["taxed"].to_spark().agg({"tax": "sum"}).collect()[0][0]
    seconds = time.perf_counter() - start
    context._jsc.sc().listenerBus().waitUntilEmpty()
    return {"jobs": len(context.statusTracker().getJobIdsForGroup(group)), "seconds": seconds, "total": round(total)}


def main(rounds: str, *paths: str) -> None:
    judge = Judge("spark-4", cores=2)
    # The first round only warms the JVM.
    turns = [[timed(judge, path, f"{turn} {path}") for path in paths] for turn in range(int(rounds) + 1)]
    print(json.dumps(turns[1:]))


if __name__ == "__main__":
    main(*sys.argv[1:])
