"""The operations of pandas-on-Spark series.

An outcome is `TYPE|NULLS|DTYPE`. TYPE is Spark's JSON for it, `x` or `y` for the
type of that operand, or `decimal` where the digits depend on the operands'. NULLS has a digit for whether the
result is nullable when neither operand is, when only y is, when only x is, and when both are.
"""

from __future__ import annotations

import contextlib
import importlib
from itertools import product
from typing import Any, Callable, Iterator

from judge import Judge
from tables import signatures
from tables.grid import LITERALS, RAISES, UNKNOWN, agreed, compiled, entry, operands

# A type with parameters is tried with several. Only what holds for all of them is kept.
SAMPLES = {
    "decimal": ["decimal(2,1)", "decimal(20,5)", "decimal(38,18)"],
    "interval": ["interval day to second"],
}

SERIES_COLUMNS = """byte/int8 short/int16 integer/int32 long/int64 float/float32 double/float64 decimal/object
    string/object string/<U0 binary/object boolean/bool boolean/object date/object timestamp/datetime64[ns]
    interval/timedelta64[ns] integer/Int32 long/Int64 double/Float64 boolean/boolean string/string""".split()

FLAGS = list(product([False, True], repeat=2))


class Prober:
    def __init__(self, judge: Judge) -> None:
        self.judge = judge
        self.pandas = importlib.import_module("pandas")
        self.frames: dict[tuple[str, str], Any] = {}

    def types(self, kind: str) -> list[Any]:
        """Three samples. None stands for a literal, or for a type that the target lacks."""
        name = kind.partition("/")[0]
        if kind in LITERALS:
            return [None] * 3
        return ([self.judge.parse_ddl(each) for each in SAMPLES.get(name, [name or "long"])] * 3)[:3]

    def frame(self, x: Any, y: Any) -> Any:
        """An empty frame with each operand twice, as `x0` and `x1`: required, then nullable."""
        key = (repr(x), repr(y))
        if key not in self.frames:
            schema = self.judge.types.StructType()
            for name, spark_type in [("x", x), ("y", y)]:
                for nullable in [False, True]:
                    schema.add(f"{name}{nullable:d}", spark_type or "long", nullable)
            self.frames[key] = self.judge.session.createDataFrame([], schema)
        return self.frames[key]

    def samples(self, x: str, y: str) -> list[tuple[Any, Any]]:
        pairs = list(dict.fromkeys(zip(self.types(x), self.types(y))))
        lacking = any(each is None and kind not in LITERALS for each, kind in zip(pairs[0], (x, y)))
        return [] if lacking else pairs


def describe(results: list[list[Any]], samples: list[tuple[Any, Any]]) -> str:
    """`results` has the four fields that each sample gave."""
    nulls = agreed(["".join(f"{field.nullable:d}" for field in fields) for fields in results])
    types = [fields[0].dataType for fields in results]
    if nulls == UNKNOWN or any(field.dataType != fields[0].dataType for fields in results for field in fields):
        return UNKNOWN
    if len(set(types)) == 1:
        return f"{types[0].json()}|{nulls}"
    for side, name in enumerate("xy"):
        if types == [sample[side] for sample in samples]:
            return f"{name}|{nulls}"
    return f"decimal|{nulls}" if all(each.typeName() == "decimal" for each in types) else UNKNOWN


def tried(attempt: Callable[[Any, Any], Any], samples: list[tuple[Any, Any]]) -> list[Any] | str:
    results = []
    for x, y in samples:
        with contextlib.suppress(Exception):
            results.append(attempt(x, y))
    if samples and len(results) == len(samples):
        return results
    return RAISES if samples and not results else UNKNOWN


def series_of(prober: Prober, frame: Any, name: str, kind: str) -> Any:
    if kind in LITERALS or not kind:
        return LITERALS.get(kind)
    series = frame[name]
    dtype = prober.pandas.api.types.pandas_dtype(kind.partition("/")[2])
    if prober.judge.library_name == "databricks.koalas":
        return series._with_new_scol(series.spark.column, dtype=dtype)
    return series._with_new_scol(series.spark.column, field=series._internal.data_fields[0].copy(dtype=dtype))


def series_entries(prober: Prober) -> Iterator[tuple[str, dict[str, Any]]]:
    made: dict[tuple[str, ...], Any] = {}

    def pairs(kinds: tuple[str, str], x: Any, y: Any) -> Any:
        key = (*kinds, repr(x), repr(y))
        if key not in made:
            frame = prober.judge.library.DataFrame(prober.frame(x, y))
            sides = [[series_of(prober, frame, f"{name}{at}", kind) for at in "01"] for name, kind in zip("xy", kinds)]
            made[key] = list(product(*sides))
        return made[key]

    def outcome(signature: str, kinds: tuple[str, str]) -> str:
        function = compiled(signature)
        dtypes: list[str] = []

        def attempt(x: Any, y: Any) -> list[Any]:
            results = [function(*pair) for pair in pairs(kinds, x, y)]
            dtypes.extend(str(each.dtype) for each in results)
            return [each._internal.spark_frame.select(each.spark.column).schema[0] for each in results]

        samples = [] if kinds[0] in LITERALS and kinds[1] in LITERALS else prober.samples(*kinds)
        results = tried(attempt, samples)
        described = results if isinstance(results, str) else describe(results, samples)
        if described in (RAISES, UNKNOWN):
            return described
        return UNKNOWN if agreed(dtypes) == UNKNOWN else f"{described}|{dtypes[0]}"

    for signature in signatures.PANDAS_ON_SPARK:
        yield signature, entry([outcome(signature, each) for each in operands(signature, SERIES_COLUMNS, [*LITERALS])])


def tables(judge: Judge) -> dict[str, Any]:
    prober = Prober(judge)
    return {
        # Spark's own functions have a table of their own. This part holds only the attributes of its frames.
        "spark": {"columns": [], "literals": [], "entries": {}},
        "pandas-on-spark": {
            "columns": SERIES_COLUMNS,
            "literals": [*LITERALS],
            "entries": dict(series_entries(prober)),
        },
    }
