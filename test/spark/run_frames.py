"""Runs programs that leave a frame in `df`, and writes Spark's answer to each as soon as it is known.

Usage, with the target's interpreter: run_frames.py TARGET, with a line of JSON on stdin for each program.
"""

from __future__ import annotations

import functools
import json
import logging
import sys
from typing import Any

import frames
from judge import Judge


def main(target: str) -> None:
    # PySpark 4 logs each error of analysis that it raises.
    logging.disable()
    judge = Judge(target)

    @functools.lru_cache(maxsize=None)
    def after(setup: str) -> dict[str, Any]:
        with frames.fresh_module(judge, {}, False) as names:
            frames.run(setup, names)
        return names

    def answer(source: str, setup: str = "") -> dict[str, Any]:
        try:
            names = dict(after(setup))
            frames.run(source, names)
            return frames.describe(judge, names["df"])
        except Exception as error:
            return {"error": type(error).__name__, "message": str(error).strip().partition("\n")[0][:200]}

    for line in sys.stdin:
        print(json.dumps({"answer": answer(**json.loads(line))}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
