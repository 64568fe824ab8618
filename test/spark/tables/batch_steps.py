"""The functions that the signatures of batches are written with."""

from __future__ import annotations

import importlib
from functools import cache
from typing import Any

from tables.forms import kind_of, meaning, null_of
from tables.on_values import class_of

np, pd, pa = map(importlib.import_module, ["numpy", "pandas", "pyarrow"])


@cache
def mask_of(labels: tuple[int, ...]) -> Any:
    return pd.Series([label % 2 == 1 for label in labels], pd.Index(labels, "int64"), bool)


def framed(column: Any, other: Any = 1) -> Any:
    frame = column.to_frame("x").copy()
    frame["other"] = other
    return frame


def stored(frame: Any, mask: Any, label: str, value: Any) -> Any:
    frame.loc[mask, label] = value
    return frame[label]


def inserted(frame: Any, column: Any) -> Any:
    frame.insert(0, "new", column)
    return frame["new"]


def labelled(column: Any, labels: Any) -> Any:
    """Gives the column back, provided that these are the labels of its frame."""
    return column if list(labels) == ["x", "other"] else None


def seen(value: Any) -> str:
    """What a function can tell of its argument, beyond what the checker follows: the class of a number, and `pd.NA`."""
    null = null_of(value).replace("NA", "NaN")
    is_number = null == "NaN" or (not null and kind_of(value, "") in ("int", "float"))
    return "number" if is_number else null or class_of(value)


def seen_in_row(row: Any) -> str:
    """Like most functions, it raises on the row that pandas makes up for a frame that has none."""
    if row.name is None:
        raise ValueError("this is no row of the frame")
    return seen(row["x"]) + seen(row["other"])


def packed(column: Any, mask: Any, null: Any) -> Any:
    """The column that pandas makes of a function that returns these values, or else the null."""
    values = list(column.to_numpy()) if column.dtype.name in ("int8", "int16", "int32", "float32") else column.tolist()
    results = [value if keeps else null for value, keeps in zip(values, mask)]
    return pd.Series(range(len(results)), column.index, "int64").map(results.__getitem__)


def returned(column: Any, name: str) -> Any:
    """Hands a column back as a hinted call does, and raises unless Spark then has the same values."""
    types = importlib.import_module("pyspark.sql.types")
    others = {"array": lambda: types.ArrayType(types.StringType()), "decimal": lambda: types.DecimalType(38, 18)}
    declared = others.get(
        name, lambda: getattr(types, f"{name.title().replace('Interval', 'DayTimeInterval')}Type")()
    )()
    found = to_arrow(prepared(column), declared).to_pandas(date_as_object=True, integer_object_nulls=True)
    found = found.dt.tz_localize(None) if name == "timestamp" else found
    for before, after in zip(column.tolist(), found.tolist()):
        is_same = list(after) == before if isinstance(before, list) else not null_of(before) and before == after
        is_narrowed = name == "float" and not null_of(before) and np.float32(before) == after
        if not (meaning(before) == meaning(after) or is_same or is_narrowed):
            raise ValueError(f"{before} has become {after}")
    return column


def prepared(column: Any) -> Any:
    is_koalas = importlib.import_module("importlib.util").find_spec("databricks") is not None
    internal = importlib.import_module("databricks.koalas.internal" if is_koalas else "pyspark.pandas.internal")
    return internal.InternalFrame.prepare_pandas_frame(column.to_frame("x"), retain_index=False)[0]["x"]


def to_arrow(column: Any, declared: Any) -> Any:
    """Converts with the code and the default settings that a worker has."""
    sql = importlib.import_module("pyspark.sql")
    if int(importlib.import_module("pyspark").__version__.split(".")[0]) >= 4:
        schema = sql.types.StructType([sql.types.StructField("x", declared)])
        conversion = importlib.import_module("pyspark.sql.conversion").PandasToArrowConversion
        return conversion.convert([column], schema, timezone="UTC", safecheck=True).column(0)
    serializer = importlib.import_module("pyspark.sql.pandas.serializers").ArrowStreamPandasSerializer
    arrow_type = importlib.import_module("pyspark.sql.pandas.types").to_arrow_type(declared)
    takes_names = "assign_cols_by_name" in serializer.__init__.__code__.co_varnames
    return serializer("UTC", False, *[True] * takes_names)._create_batch([(column, arrow_type)]).column(0)
