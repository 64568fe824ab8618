"""Predicts with pandas alone what `run_fixes.py` would say of a bare program, for several cuts into batches.

Usage, with the interpreter of spark-4: sift_fixes.py spark-4 SEED, with a line of JSON on stdin for each fixed program.
Values cross Arrow through PySpark's own conversions, but no JVM runs. So an answer is a suspicion, never a verdict.
"""

from __future__ import annotations

import ast
import importlib
import json
import os
import sys
import warnings
from types import SimpleNamespace
from typing import Any, Callable

from grammar import calls
from grammar.inputs import Input
from run_fixes import failure, run, summary, up_to_the_call

os.environ["PYARROW_IGNORE_TIMEZONE"] = "1"
pd, pa = importlib.import_module("pandas"), importlib.import_module("pyarrow")
T, conversion = importlib.import_module("pyspark.sql.types"), importlib.import_module("pyspark.sql.conversion")
to_pandas = importlib.import_module("pyspark.sql.pandas.conversion")._convert_arrow_table_to_pandas
to_arrow_type = importlib.import_module("pyspark.sql.pandas.types").to_arrow_type
typedef = importlib.import_module("pyspark.pandas.typedef")
widened = importlib.import_module("pyspark.pandas.spark.utils").force_decimal_precision_scale
DataTypeOps = importlib.import_module("pyspark.pandas.data_type_ops.base").DataTypeOps
# To read a hint, PySpark asks the session for a setting, and would start one to do so.
vars(importlib.import_module("pyspark.pandas.utils"))["default_session"] = lambda: SimpleNamespace(conf={})

DECLARED = {
    **{each().simpleString(): each() for each in T._atomic_types if each.__init__ is object.__init__},
    **{each.simpleString(): each for each in [T.DecimalType(10, 2), T.DecimalType(38, 18), T.DayTimeIntervalType()]},
    "string": T.StringType(),
    "array<string>": T.ArrayType(T.StringType()),
}


def to_arrow(columns: list[Any], types: list[Any]) -> Any:
    prepared = [DataTypeOps(column.dtype, inferred(column)).prepare(column) for column in columns]
    schema = T.StructType([T.StructField(str(at), each) for at, each in enumerate(types)])
    if len(columns) != len(types):
        raise ValueError("The number of columns is not that of the schema.")
    return conversion.PandasToArrowConversion.convert(prepared, schema, timezone="UTC", arrow_cast=True)


def inferred(column: Any) -> Any:
    return typedef.infer_pd_series_spark_type(column, column.dtype)


def columns_of(value: Any) -> list[Any]:
    return [value] if isinstance(value, pd.Series) else [column for _, column in value.items()]


def rows_of(batch: Any) -> list[list[Any]]:
    return [list(row) for row in zip(*(column.to_pylist() for column in batch.columns))]


class Rows:
    """The input as Spark holds it, and as it reaches the driver or a worker."""

    def __init__(self, data: Input, api: str, names: dict[str, Any]) -> None:
        self.data, self.api = data, api
        values = {column.name: eval(f"[{', '.join(column.values)}]", names) for column in data.columns}
        if data.source in ("written", "converted"):
            series = [pd.Series(values[each.name], dtype=each.extension or None) for each in data.columns]
            types = [inferred(each) for each in series]
            arrays = to_arrow(series, types).columns
        else:
            types = [DECLARED[column.spark_type] for column in data.columns]
            arrays = [pa.array(each, to_arrow_type(t, timezone="UTC")) for each, t in zip(values.values(), types)]
        self.table = pa.table([*arrays, pa.array(range(data.rows))], names=[*values, "number"])
        self.schema = T.StructType(list(map(T.StructField, self.table.column_names, [*types, T.LongType()])))
        self.batches: dict[tuple[int, ...], Any] = {}

    def restored(self, frame: Any) -> Any:
        for column in self.data.columns:
            if column.extension:
                frame[column.name] = frame[column.name].astype(column.extension)
        numbers = frame.pop("number").values
        frame.index = frame.pop(self.data.index) if self.data.index else numbers
        return frame

    def sample(self) -> Any:
        head = self.table.slice(0, self.data.repeated or self.data.rows)
        return self.restored(to_pandas(head, self.schema, timezone="UTC", date_as_object=True))

    def batch(self, rows: tuple[int, ...]) -> Any:
        """A series arrives alone. A frame arrives as a struct, whose other fields bear on how each is converted."""
        if rows not in self.batches:
            table, convert = self.table.take(list(rows)), conversion.ArrowArrayToPandasConversion.convert
            if self.api.startswith(("Series", "groupby")) or self.api == "transform":
                columns = {f.name: convert(table[f.name], f.dataType, timezone="UTC") for f in self.schema}
                frame = pd.DataFrame(columns)
            else:
                frame = convert(table.to_struct_array(), self.schema, timezone="UTC", df_for_struct=True)
            self.batches[rows] = self.restored(frame)
        return self.batches[rows].copy()

    def cuts(self) -> dict[int, list[tuple[int, ...]]]:
        """The batches of one partition, by the setting that gives them. The repeated rows stand here once."""
        rows, repeated = tuple(range(self.data.rows)), self.data.repeated
        if self.api.startswith("groupby"):
            keys = self.table["key"].to_pylist()
            return {10000: [tuple(row for row in rows if keys[row] == key) for key in dict.fromkeys(keys)]}
        if repeated:
            return {10000: [rows], repeated * self.data.repeats: list(filter(None, [rows[:repeated], rows[repeated:]]))}
        sizes = [size for size in (1, 2, 3) if size < len(rows)]
        return {**{size: [rows[at : at + size] for at in rows[::size]] for size in sizes}, 10000: [rows]}


ON_PANDAS: dict[str, Callable[[Any, Any], Any]] = {
    "apply_batch": lambda pdf, f: f(pdf),
    "transform_batch": lambda pdf, f: f(pdf),
    "transform_batch to a series": lambda pdf, f: f(pdf),
    "Series.transform_batch": lambda pdf, f: f(pdf.iloc[:, 0]),
    "Series.apply": lambda pdf, f: pdf.iloc[:, 0].apply(f),
    "Series.map": lambda pdf, f: pdf.iloc[:, 0].map(f),
    "Series.transform": lambda pdf, f: pdf.iloc[:, 0].apply(f),
    "apply": lambda pdf, f: pdf.apply(f),
    "apply on rows": lambda pdf, f: pdf.apply(f, axis=1),
    "transform": lambda pdf, f: pd.DataFrame({name: f(column) for name, column in pdf.items()}),
    "groupby.apply": lambda pdf, f: pdf.groupby(pdf.key.copy()).apply(f),
    "groupby.apply on a series": lambda pdf, f: pdf.groupby("key")[pdf.columns[0]].apply(f),
    "groupby.transform": lambda pdf, f: pdf.groupby("key").transform(f),
}
# `transform` first tries the function on each value, which can give another type than the whole series does.
ON_THE_SAMPLE: dict[str, Callable[[Any, Any], Any]] = {
    **ON_PANDAS,
    "Series.transform_batch": lambda pdf, f: pdf.iloc[:, 0].transform(f),
    "transform": lambda pdf, f: pdf.transform(f),
}


def function_of(source: str, names: dict[str, Any]) -> Any:
    """Runs the imports, definitions and hints of a program, and returns the function in its call."""
    earlier, call, _ = up_to_the_call(source)
    lines = source.splitlines()
    run([node for node in earlier if not lines[node.lineno - 1].startswith(("spark", "rows =", "psdf ="))], names)
    assert isinstance(call, ast.Assign) and isinstance(call.value, ast.Call)
    return eval(ast.unparse(call.value.args[0]), names)


def sift(program: calls.Program, fixed: str) -> dict[str, Any]:
    """Only types and values are predicted. Names and the index do not depend on the cut, so they are left to Spark."""
    names: dict[str, Any] = {}
    api = program.api
    is_column = api.startswith("Series") or api.endswith("to a series")

    def described(types: list[Any], batches: list[Any]) -> dict[str, Any]:
        rows = [row for batch in batches for row in rows_of(batch)]
        return summary([], [each.simpleString() for each in types], 0, rows)

    def in_batches(cut: list[tuple[int, ...]], types: list[Any]) -> dict[str, Any]:
        try:
            for batch in set(cut).difference(results):
                results[batch] = columns_of(ON_PANDAS[api](rows.batch(batch), function))
            if "transform" in api and any(len(results[batch][0]) != len(batch) for batch in cut):
                raise ValueError("The number of rows has changed.")
            return described(types, [to_arrow(results[batch], types) for batch in cut])
        except Exception as error:
            return failure(error)

    try:
        function = function_of(program.text, names)
        rows = Rows(program.input, api, names)
        whole = columns_of(ON_THE_SAMPLE[api](rows.sample(), function))
        sampled = [inferred(column) for column in whole]
        taken_whole = described(sampled, [to_arrow(whole, sampled)])
    except Exception as error:
        return {"cuts": [{"before": failure(error)}]}
    hint = typedef.infer_return_type(function_of(fixed, {}))
    is_frame = isinstance(hint, typedef.DataFrameType)
    hinted = [field.spark_type for field in hint.data_fields] if is_frame else [hint.spark_type] * len(whole)
    results: dict[tuple[int, ...], list[Any]] = {}
    sampled = list(map(widened, sampled))
    is_whole = not (is_column or program.input.repeated)
    if not is_whole and sampled == hinted:
        # Both jobs run the same batches under the same schema.
        return {"cuts": [{"before": taken_whole, "after": taken_whole}]}
    cuts = [
        {
            "rows": size,
            "before": taken_whole if is_whole else in_batches(cut, sampled),
            "after": in_batches(cut, hinted),
        }
        for size, cut in rows.cuts().items()
    ]
    return {"cuts": cuts}


def main(target: str, seed: str) -> None:
    warnings.simplefilter("ignore")
    for line in sys.stdin:
        number, fixed = json.loads(line)
        print(json.dumps(sift(calls.program(seed, number, target, is_bare=True), fixed)))


if __name__ == "__main__":
    main(*sys.argv[1:])
