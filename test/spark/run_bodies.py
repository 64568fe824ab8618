"""Runs functions on the target's pandas alone: on a whole frame, as Spark's sample does, and on batches of it.

Usage, with the target's interpreter: run_bodies.py TARGET, with JSON on stdin: the `rows` as an expression, and the
`functions`. For each it gives the Spark types that are inferred, and whether the batches give the same values.
"""

from __future__ import annotations

import datetime
import importlib
import json
import math
import sys
import warnings
from typing import Any

pd, np, pa = map(importlib.import_module, ["pandas", "numpy", "pyarrow"])
NAMES = {"pd": pd, "np": np, "math": math, "datetime": datetime}
ARROW = {"long": "int64", "int": "int32", "boolean": "bool", "date": "date32", "timestamp": "timestamp[ns]"}


def batch(rows: list[Any], schema: str, masks: bool = False) -> Any:
    """Through Arrow, so that an integer column is one of floats, or masked, exactly if these rows have a null."""
    fields = [field.split() for field in schema.split(", ")]
    arrays = [pa.array(column, ARROW.get(kind, kind)) for column, (_, kind) in zip(zip(*rows), fields)]
    frame = pa.table(arrays, [name for name, _ in fields]).to_pandas().set_index("k")
    return frame.astype({"m": "Int64"}) if masks and frame["m"].hasnans else frame


def applied(case: dict[str, Any], work: Any, frame: Any, is_sample: bool) -> Any:
    api = case["api"]
    if api == "value":
        return frame[case["column"]].apply(work)
    if api == "series":
        return frame[case["column"]].transform(lambda each: work(each)) if is_sample else work(frame[case["column"]])
    if api == "row":
        return frame.apply(work, axis=1)
    return frame.groupby(frame["b"].rename("key")).apply(work).infer_objects() if api == "group" else work(frame)


def values(result: Any) -> list[Any]:
    def plain(value: Any) -> Any:
        if isinstance(value, (list, np.ndarray)):
            return list(value)
        return None if pd.isna(value) else float(f"{value:.5g}") if isinstance(value, (float, np.floating)) else value

    return [[plain(value) for value in row] for row in pd.DataFrame(result).astype(object).itertuples()]


def answer(case: dict[str, Any], rows: list[Any], schema: str, infer: Any, target: str) -> dict[str, Any]:
    names = dict(NAMES)
    exec(case["definition"], names)
    try:
        whole = pd.DataFrame(applied(case, names["work"], batch(rows, schema), True))
        types = [infer(column, column.dtype).simpleString() for _, column in whole.items()]
    except Exception as error:
        return {"error": type(error).__name__}
    # Only a series is never computed in one piece.
    cuts = [rows] if case["api"] in ("group", "value", "series") else [rows[:3], rows[3:8], rows[8:]]
    masks = target == "spark-4" and case["api"] in ("batch", "row")
    try:
        expected = values(applied(case, names["work"], batch(rows, schema), False))
        found = [row for cut in cuts for row in values(applied(case, names["work"], batch(cut, schema, masks), False))]
    except Exception:
        return {"types": types, "agrees": False}
    is_whole = [
        all(value % 1 == 0 for value in column.dropna()) if column.dtype.kind == "f" else False
        for _, column in whole.items()
    ]
    return {"types": types, "isWhole": is_whole, "agrees": found == expected}


def main(target: str) -> None:
    warnings.simplefilter("ignore")
    library = "databricks.koalas" if target == "koalas" else "pyspark.pandas"
    infer = importlib.import_module(f"{library}.typedef").infer_pd_series_spark_type
    request = json.load(sys.stdin)
    names = dict(NAMES)
    exec(request["rows"], names)
    rows: Any = names["rows"]
    print(json.dumps([answer(case, rows, request["schema"], infer, target) for case in request["functions"]]))


if __name__ == "__main__":
    main(*sys.argv[1:])
