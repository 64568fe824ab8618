"""Runs programs on Spark before and after their fixes, and writes what each leaves in `result`.

Usage, with the target's interpreter: run_fixes.py TARGET, with a line of JSON on stdin for each pair of programs.
"""

from __future__ import annotations

import ast
import hashlib
import itertools
import json
import logging
import os
import sys
import time
from decimal import Decimal
from typing import Any, Sequence

from judge import Judge, forget_cached_types

SAMPLE = 1001


def as_double(value: Any) -> Any:
    if isinstance(value, list):
        return [as_double(each) for each in value]
    # Adding zero turns -0.0, which no integer can be, into 0.0.
    return float(value) + 0.0 if isinstance(value, (int, float, Decimal)) else value


def digest(rows: Sequence[Any]) -> str:
    return hashlib.sha256(repr(sorted(map(repr, rows))).encode()).hexdigest()[:12]


def summary(names: list[str], types: list[str], levels: int, rows: list[list[Any]]) -> dict[str, Any]:
    """The first `levels` columns are the index. Rows have no order, and are known by digests with and without it."""
    doubles = as_double(rows)
    return {
        "names": names,
        "types": types,
        "rows": {"exact": digest(rows), "asDoubles": digest(doubles)},
        "data": {"exact": digest([r[levels:] for r in rows]), "asDoubles": digest([r[levels:] for r in doubles])},
        "isNumbered": names[:levels] == ["index None"] and {row[0] for row in rows} == set(range(len(rows))),
        "hasValue": [any(row[at] is not None for row in rows[:SAMPLE]) for at in range(len(types))],
        "hasNull": [any(row[at] is None for row in rows) for at in range(len(types))],
        "shown": repr(rows if len(rows) <= 10 else [*rows[:3], f"{len(rows) - 10} more", *rows[-7:]]),
    }


def names_of(value: Any, is_series: bool) -> list[str]:
    labels = [f"series {value.name!r}"] if is_series else [f"column {label!r}" for label in value.columns]
    return [*(f"index {name!r}" for name in value.index.names), *labels]


def describe(judge: Judge, value: Any) -> dict[str, Any]:
    if hasattr(type(value), "printSchema"):
        names, levels, frame = value.columns, 0, value
    else:
        is_series = isinstance(value, judge.library.Series)
        names, levels = names_of(value, is_series), value.index.nlevels
        frame = (value.to_frame("values") if is_series else value).to_spark([f"level {n}" for n in range(levels)])
    types = [field.dataType.simpleString() for field in frame.schema]
    return summary(names, types, levels, [list(row) for row in frame.collect()])


def up_to_the_call(source: str) -> tuple[list[ast.stmt], ast.stmt, list[ast.stmt]]:
    """The call is the first statement that sets `result`."""
    body, lines = ast.parse(source).body, source.splitlines()
    at = next(at for at, node in enumerate(body) if lines[node.lineno - 1].startswith("result = "))
    return body[:at], body[at], body[at + 1 :]


def run(statements: list[ast.stmt], names: dict[str, Any]) -> None:
    exec(compile(ast.Module(statements, []), "<program>", "exec", dont_inherit=True), names)


def failure(error: Exception) -> dict[str, Any]:
    """A worker's error comes inside Spark's, with its traceback."""
    lines = [line for line in str(error).splitlines() if "Error: " in line] or str(error).strip().splitlines() or [""]
    return {"error": f"{type(error).__name__}: {lines[-1].strip()[:200]}"}


def outcome(judge: Judge, source: str, group: str) -> dict[str, Any]:
    """`jobs` are those that the call itself ran."""
    context = judge.session.sparkContext
    names: dict[str, Any] = {"__name__": "__main__"}
    earlier, call, later = up_to_the_call(source)
    forget_cached_types()
    try:
        run(earlier, names)
        context.setJobGroup(group, group)
        run([call], names)
        context._jsc.sc().listenerBus().waitUntilEmpty()
        jobs = len(context.statusTracker().getJobIdsForGroup(group))
        run(later, names)
        return {"jobs": jobs, **describe(judge, names["result"])}
    except Exception as error:
        return failure(error)


def main(target: str) -> None:
    # PySpark 4 logs each error of analysis that it raises.
    logging.disable()
    # The answers are kept, so they must not depend on the machine's time zone, or on the order of a set.
    os.environ.update(TZ="UTC", PYTHONHASHSEED="0")
    time.tzset()
    judge = Judge(target, cores=2)
    groups = map(str, itertools.count())
    for line in sys.stdin:
        pair = json.loads(line)
        before = outcome(judge, pair["source"], next(groups))
        after = None if "error" in before else outcome(judge, pair["fixed"], next(groups))
        if judge.session.sparkContext._jsc.sc().isStopped():
            raise SystemExit("Spark has stopped, so its last answer says nothing about the program.")
        print(json.dumps({"answer": {"before": before, "after": after}}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
