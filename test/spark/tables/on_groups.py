"""What the methods of groupings and of windows give for a column, and what dtype pandas gives columns that it stacks.

In pandas, an outcome is `FULL|SOME|ALL|EMPTY|LARGE`: the dtype when the column has no nulls, some nulls in each group,
a group of only nulls, no rows, and integers whose sum overflows. An object dtype is followed by the classes of its
values. Two stacked columns have only the first of these.

In pandas-on-Spark, it is `TYPE|NULLS|DTYPE`, or `dropped` if a frame leaves the column out. TYPE is Spark's JSON for
it, `x` for the column's own type, `array` for an array of that, or `decimal+P,S` for a decimal with that many more
digits. NULLS has a digit for whether the result is nullable when the column is not, and one for when it is.
"""

from __future__ import annotations

import importlib
from typing import Any, Callable

from judge import Judge
from tables.grid import RAISES, UNKNOWN, agreed, compiled, entry, operands
from tables.on_pandas import VALUES
from tables.on_spark import SAMPLES, SERIES_COLUMNS
from tables.signatures import each

REDUCTIONS = "count nunique sum prod mean median quantile std var sem skew min max first last any all"
RUNNING = "cumsum cumprod cummax cummin rank shift diff ffill bfill"
WINDOWS = "count sum mean min max std var skew kurt"
# pandas-on-Spark takes the name that `agg` is given for that of a function of Spark SQL.
SQL_NAMES = """count nunique sum mean avg median std stddev var variance prod size min max first last any skewness
    kurtosis approx_count_distinct collect_list collect_set"""

PANDAS = [
    *each("x.groupby('k').{}()", f"{REDUCTIONS} {RUNNING} pct_change"),
    *each("x.rolling(2).{}()", f"{WINDOWS} median"),
    "x.rolling(2).quantile(0.5)",
]
STACKED = ["pd.concat([x, y])", "pd.concat([x.to_frame(), y.to_frame()])[0]"]
PANDAS_ON_SPARK = [
    *each("x.groupby('k').{}()", f"{REDUCTIONS} {RUNNING}"),
    *each("x.groupby('k').rank('{}')", "min max first dense"),
    *each("x.groupby('k').agg('{}')", SQL_NAMES),
    *each("x.rolling(2).{}()", WINDOWS),
    "x.rolling(2).quantile(0.5)",
]

SPARK_KINDS = [*SERIES_COLUMNS, "timestamp_ntz/datetime64[ns]", "array/object", "map/object"]


def kind_of(result: Callable[[], Any]) -> str:
    try:
        series = result()
    except Exception:
        return RAISES
    classes = sorted({type(value).__name__ for value in series.dropna()}) if series.dtype == object else []
    return "/".join([str(series.dtype), *classes])


def pandas_outcome(signature: str, kind: str) -> str:
    pd = importlib.import_module("pandas")
    function, dtype, values = compiled(signature), kind.partition("/")[0], VALUES[kind]
    null = values[0] if kind.startswith("int") or kind == "bool" else None
    large = [2 ** (int(kind[3:]) - 1) - 1, 1, 5] if kind.lower().startswith("int") else values

    def tried(second_group: list[Any], first_group: list[Any] = values) -> str:
        keys = pd.Index([0] * len(first_group) + [1] * len(second_group), dtype="int64", name="k")
        series = pd.Series(first_group + second_group, keys, dtype, "x")
        frame = series.to_frame()
        return agreed([kind_of(lambda: function(series, None)), kind_of(lambda: function(frame, None)["x"])])

    full = agreed([tried(values), tried(values[:1])])
    return "|".join([full, tried([*values, null]), tried([null] * 2), tried([], []), tried(large)])


def pandas_section() -> dict[str, Any]:
    pd = importlib.import_module("pandas")

    def stacked(signature: str, *kinds: str) -> str:
        pair = [pd.Series(VALUES[kind], dtype=kind.partition("/")[0]) for kind in kinds]
        return kind_of(lambda: compiled(signature, pd=pd)(*pair)).partition("/")[0]

    entries = {signature: entry([pandas_outcome(signature, kind) for kind in VALUES]) for signature in PANDAS}
    for signature in STACKED:
        entries[signature] = entry([stacked(signature, *kinds) for kinds in operands(signature, [*VALUES], [])])
    groupings = importlib.import_module("pandas.core.groupby")
    return {"columns": [*VALUES], "literals": [], "entries": entries, "attributes": names(groupings.DataFrameGroupBy)}


def names(*owners: type) -> list[str]:
    return [name for owner in owners for name in dir(owner) if not name.startswith("_")]


class GroupProber:
    """It asks about many kinds in one frame, which is far quicker than a frame for each."""

    def __init__(self, judge: Judge) -> None:
        self.judge = judge
        self.frames: dict[tuple[str, ...], Any] = {}

    def fields(self, kind: str) -> list[Any]:
        """Each sample of the kind's type twice: required, then nullable."""
        name = kind.partition("/")[0]
        samples = SAMPLES.get(name, [name])[: 3 if name == "decimal" else 1]
        return [
            self.judge.types.StructField(f"c{SPARK_KINDS.index(kind)}_{at}_{nullable:d}", spark_type, nullable)
            for at, spark_type in enumerate(map(self.judge.parse_ddl, samples))
            for nullable in [False, True]
        ]

    def frame(self, kinds: tuple[str, ...]) -> Any:
        if kinds not in self.frames:
            dtypes = {field.name: kind.partition("/")[2] for kind in kinds for field in self.fields(kind)}
            schema = self.judge.types.StructType([field for kind in kinds for field in self.fields(kind)])
            # With a number beside them, columns that are left out do not make the whole call fail.
            empty = self.judge.session.createDataFrame([], schema.add("k", "long").add("n", "long"))
            internal = empty.pandas_api()._internal
            as_dtype = importlib.import_module("pandas").api.types.pandas_dtype
            fields = [field.copy(dtype=as_dtype(dtypes.get(field.name, "int64"))) for field in internal.data_fields]
            self.frames[kinds] = self.judge.library.DataFrame(internal.copy(data_fields=fields))
        return self.frames[kinds]

    def outcomes(self, signature: str, kinds: tuple[str, ...]) -> list[str]:
        try:
            result = compiled(signature)(self.frame(kinds), None)
            found = {field.name: (field, dtype) for field, dtype in zip(result.spark.schema(), result.dtypes)}
        except Exception:
            return [RAISES] if len(kinds) == 1 else [self.outcomes(signature, (kind,))[0] for kind in kinds]
        return [self.describe(kind, found) for kind in kinds]

    def describe(self, kind: str, found: dict[str, Any]) -> str:
        given = self.fields(kind)
        if given[0].name not in found:
            return "dropped"
        fields, dtypes = zip(*(found[field.name] for field in given))
        pairs = [(before.dataType, after.dataType) for before, after in zip(given, fields)]
        nulls = agreed([f"{a.nullable:d}{b.nullable:d}" for a, b in zip(fields[::2], fields[1::2])])
        parts = [self.type_text(pairs), nulls, agreed([str(dtype) for dtype in dtypes])]
        return UNKNOWN if UNKNOWN in parts or any(field.metadata for field in fields) else "|".join(parts)

    def type_text(self, pairs: list[tuple[Any, Any]]) -> str:
        types = self.judge.types
        if all(before == after for before, after in pairs):
            return "x"
        if all(types.ArrayType(before, False) == after for before, after in pairs):
            return "array"
        if not all(isinstance(each, types.DecimalType) for pair in pairs for each in pair):
            return agreed([after.json() for _, after in pairs])
        more, places = (getattr(pairs[0][1], part) - getattr(pairs[0][0], part) for part in ["precision", "scale"])
        holds = all(types.DecimalType(min(38, x.precision + more), x.scale + places) == y for x, y in pairs)
        return f"decimal+{more},{places}" if holds else agreed([after.json() for _, after in pairs])


def spark_section(judge: Judge) -> dict[str, Any]:
    prober = GroupProber(judge)
    numbers = tuple(
        kind for kind in SPARK_KINDS if kind.startswith(("byte", "short", "integer", "long", "fl", "do", "de"))
    )
    others = tuple(kind for kind in SPARK_KINDS if kind not in numbers)

    def outcomes(signature: str) -> list[str]:
        if judge.target == "koalas":
            return [UNKNOWN for _ in SPARK_KINDS]
        return prober.outcomes(signature, numbers) + prober.outcomes(signature, others)

    groupings, missing = (importlib.import_module(f"{judge.library_name}.{each}groupby") for each in ["", "missing."])
    return {
        "columns": [*numbers, *others],
        "literals": [],
        "entries": {signature: entry(outcomes(signature)) for signature in PANDAS_ON_SPARK},
        "attributes": names(groupings.DataFrameGroupBy, missing.MissingPandasLikeDataFrameGroupBy),
    }


def tables(judge: Judge) -> dict[str, Any]:
    return {"pandas groups": pandas_section(), "pandas-on-spark groups": spark_section(judge)}
