"""Runs a program that leaves a frame in `df`, and asks the target what that holds."""

from __future__ import annotations

import contextlib
import importlib
import io
import os
from typing import Any, Iterator, Mapping

from judge import Judge

IMPORTS = """import datetime, os, vendor, numpy as np, pandas as pd, {library} as ps
from decimal import Decimal
from pyspark.sql import Row, SparkSession, functions as F, types as T
spark = SparkSession.builder.getOrCreate()
FLAG = os.environ.get("FLAG")
"""

SETTINGS = """timestampType ansi.enabled caseSensitive pyspark.inferNestedDictAsStruct.enabled
    pyspark.legacy.inferMapTypeFromFirstPair.enabled pyspark.legacy.inferArrayTypeFromFirstElement.enabled
    execution.pandas.inferPandasDictAsMap execution.arrow.pyspark.enabled execution.arrow.pyspark.fallback.enabled
    execution.pythonUDF.arrow.enabled execution.pyspark.binaryAsBytes""".split()


@contextlib.contextmanager
def fresh_module(judge: Judge, conf: Mapping[str, str], flag: bool) -> Iterator[dict[str, Any]]:
    """The globals of a program that has run the usual imports. What it sets on the session is undone."""
    os.environ["FLAG"] = "1" if flag else ""
    for key, value in conf.items():
        judge.session.conf.set(key, value)
    names: dict[str, Any] = {"__name__": "__main__"}
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            run(IMPORTS.format(library=judge.library_name), names)
            yield names
    finally:
        for key in SETTINGS:
            judge.session.conf.unset(f"spark.sql.{key}")
        # Before Spark 3.4, all builders share their options.
        getattr(type(judge.session.builder), "_options", {}).clear()


def run(source: str, names: dict[str, Any]) -> None:
    exec(compile(source, "<program>", "exec", dont_inherit=True), names)


def describe(judge: Judge, value: Any) -> dict[str, Any]:
    """`json` is the schema, or `error` says why there is none. `dtypes` is the pandas side."""
    pandas = importlib.import_module("pandas")
    if isinstance(value, judge.types.DataType):
        return {"json": value.json()}
    if hasattr(type(value), "printSchema"):
        return {"json": value.schema.json()}
    is_series = isinstance(value, (pandas.Series, judge.library.Series))
    dtypes = {"dtypes": [str(dtype) for dtype in ([value.dtype] if is_series else value.dtypes)]}
    try:
        frame = judge.library.from_pandas(value) if isinstance(value, (pandas.Series, pandas.DataFrame)) else value
        return {"json": (frame.spark.data_type if is_series else frame.spark.schema()).json(), **dtypes}
    except Exception as error:
        return {"error": type(error).__name__, **dtypes}


def answer(judge: Judge, source: str, conf: Mapping[str, str], flag: bool = False) -> dict[str, Any]:
    with fresh_module(judge, conf, flag) as names:
        try:
            run(source, names)
            return describe(judge, names["df"])
        except Exception as error:
            return {"error": type(error).__name__}


def answers(judge: Judge, source: str, conf: Mapping[str, str]) -> list[dict[str, Any]]:
    """One answer, or two if the environment's flag makes a difference."""
    found = [answer(judge, source, conf, flag) for flag in ([False, True] if "FLAG" in source else [False])]
    return found[:1] if found[0] == found[-1] else found
