"""Runs the example job on Spark, and then prints Spark's DDL for each of its hinted functions.

Usage, with the interpreter of spark-4: run_example.py FOLDER FUNCTION...
"""

from __future__ import annotations

import contextlib
import importlib
import json
import os
import sys

from judge import Judge


def main(folder: str, functions: list[str]) -> None:
    sys.path.insert(0, folder)
    os.environ["PYTHONPATH"] = folder
    judge = Judge("spark-4")
    job = importlib.import_module("nightly")
    with contextlib.redirect_stdout(sys.stderr):
        job.main()
    print(json.dumps({name: judge.formats(judge.infer(getattr(job, name))[1])["ddl"] for name in functions}))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
