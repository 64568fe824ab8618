"""Writes the seeded programs of one family, each of which leaves a frame in `df`. It never ends by itself.

Usage, with the target's interpreter: frame_programs.py TARGET FAMILY SEED. The first line of JSON has the imports that
go before every program. Each line after it has a program's `source`, and may have these too:

- `setup`: code that goes before the source and that the source cannot change, so that Spark runs it only once.
- `probes`: programs that each show one part of the source. If Spark refuses the source, they tell whether the checker
  knew all its parts.
- `runsPython`: whether pandas or a function computes on the values, and so may raise before Spark sees a schema.
"""

from __future__ import annotations

import contextlib
import itertools
import json
import sys
from typing import Any, Callable

import frames
from grammar import pandas_programs, pipelines, relation_programs, spark_programs, sql_queries

FAMILIES: dict[str, Callable[[str, int], dict[str, Any]]] = {
    "spark": spark_programs.program,
    "pipelines": pipelines.program,
    "sql": sql_queries.program,
    "pandas": pandas_programs.on_pandas,
    "pandas-on-spark": pandas_programs.on_spark,
    "pandas-relations": relation_programs.on_pandas,
    "pandas-on-spark-relations": relation_programs.on_spark,
}


def main(target: str, family: str, seed: str) -> None:
    library = "databricks.koalas" if target == "koalas" else "pyspark.pandas"
    print(json.dumps({"imports": frames.IMPORTS.format(library=library)}))
    with contextlib.suppress(BrokenPipeError):
        for number in itertools.count():
            print(json.dumps(FAMILIES[family](seed, number)))


if __name__ == "__main__":
    main(*sys.argv[1:])
