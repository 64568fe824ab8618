"""Programs that hand a function with no hint to pandas-on-Spark, and leave what comes of it in `result`."""

from __future__ import annotations

import ast
import re
from dataclasses import dataclass
from random import Random
from textwrap import indent

from grammar.expressions import Scope, Table, redrawn
from grammar.inputs import Input, draw_input
from grammar.scalars import SCALARS
from grammar.series import SERIES
from grammar.statements import draw_step, statement, write_step

# For each API: how often it is drawn, its call, what the function is given, and what it returns.
APIS = {
    "apply_batch": (30, "psdf.ACCESSOR.apply_batch(FUNCTION)", "frame", "frame"),
    "transform_batch": (8, "psdf.ACCESSOR.transform_batch(FUNCTION)", "frame", "same rows"),
    "transform_batch to a series": (4, "psdf.ACCESSOR.transform_batch(FUNCTION)", "frame", "series"),
    "Series.transform_batch": (12, "psdf.COLUMN.ACCESSOR.transform_batch(FUNCTION)", "series", "series"),
    "Series.apply": (10, "psdf.COLUMN.apply(FUNCTION)", "value", "value"),
    "Series.map": (4, "psdf.COLUMN.map(FUNCTION)", "value", "value"),
    "Series.transform": (2, "psdf.COLUMN.transform(FUNCTION)", "value", "value"),
    "apply": (4, "psdf.apply(FUNCTION)", "columns", "series"),
    "apply on rows": (8, "psdf.apply(FUNCTION, axis=1)", "row", "value"),
    "transform": (6, "psdf.transform(FUNCTION)", "columns", "series"),
    "groupby.apply": (6, "psdf.groupby('key').apply(FUNCTION)", "frame", "frame"),
    "groupby.apply on a series": (1, "psdf.groupby('key')['COLUMN'].apply(FUNCTION)", "series", "series"),
    "groupby.transform": (2, "psdf.groupby('key').transform(FUNCTION)", "columns", "series"),
}

# What pandas-on-Spark does to the frame first, and to the result afterwards, with the headings for what that is.
AROUND = Table("""
before:
    psdf[psdf.COLUMN.notna()] ; psdf.dropna() ; psdf.sort_index(ascending=False) ; psdf.head(3) ; psdf.copy()
    psdf.reset_index(drop=True) ; psdf.spark.repartition(3) ; psdf[psdf.COLUMN.isna()] ; psdf.shift(1)
    psdf.drop_duplicates().sort_index() ; psdf.rename_axis('label') ; psdf.where(psdf.notna())
    psdf.ACCESSOR.apply_batch(lambda pdf: pdf.copy()) ; psdf.assign(COLUMN=psdf.COLUMN.shift(1))
frame:
    result.select_dtypes('object') ; result.select_dtypes('number') ; result.select_dtypes(exclude=['object'])
    result.select_dtypes('bool') ; result.select_dtypes(['int64', 'datetime64[ns]']) ; result.dropna() ; result.isna()
    result[[name for name in result.columns if result[name].dtype == object]] ; result.reset_index() ; result.count()
    result[[name for name, dtype in result.dtypes.items() if dtype.kind in 'Ob']] ; result.to_spark()
    result.astype(str) ; result.drop_duplicates().count() ; result.ACCESSOR.apply_batch(lambda pdf: pdf.dropna())
    result.join(psdf, rsuffix='_old') ; result.sort_index().head(2) ; result.max(numeric_only=True)
    ps.concat([result, result]) ; result.iloc[:, -1].apply(lambda v: v is None) ; result.iloc[:, -1].astype(bool)
    result.iloc[:, -1] == result.iloc[:, -1] ; result.iloc[:, -1] + result.iloc[:, -1] ; result.loc[[0, 2]]
series:
    result.to_frame().select_dtypes('object') ; result.to_frame().select_dtypes('number') ; psdf.assign(new=result)
    psdf.assign(new=result).select_dtypes(exclude=['object']) ; result.isna() ; result.dropna() ; result.astype(str)
    result + result ; result == result ; result.value_counts() ; result.reset_index() ; result.apply(lambda v: str(v))
    result.rename(str(result.dtype == object)) ; psdf[result.notna()] ; result.astype(result.dtype)
    result.astype(bool) ; result.to_frame('new').ACCESSOR.apply_batch(lambda pdf: pdf.assign(gone=pdf.new.isna()))
""")

IMPORTS = {
    "datetime": "import datetime",
    "json": "import json",
    "math": "import math",
    "re": "import re",
    "Decimal": "from decimal import Decimal",
    "np": "import numpy as np",
    "pd": "import pandas as pd",
}


@dataclass
class Program:
    api: str
    input: Input
    text: str
    productions: set[str]


def frame_body(scope: Scope, returns: str, is_lambda: bool) -> list[str]:
    effects = ["adds"] * 5 + (["keeps", "keeps", "filters", "drops"] if returns == "frame" or scope.chance(0.3) else [])
    if is_lambda and returns != "series":
        first = write_step(scope, draw_step(scope, [*effects, "ends"], as_expression=True))
        return [f"return {first}"]
    lines = [statement(scope, ["filters"])] if returns == "frame" and scope.chance(0.3) else []
    for number in range(0 if is_lambda else scope.depth() + scope.chance(0.3)):
        lines += [local(scope, number)] if scope.chance(0.2) else []
        lines.append(statement(scope, effects))
        if scope.chance(scope.daring * 0.1):
            lines.append(f"if {scope.random.choice(['pdf.empty', 'len(pdf) == 0'])}:\n    return pdf")
    if returns == "series":
        return [*lines, f"return {some_expression(scope)}"]
    return [*lines, f"return {write_step(scope, draw_step(scope, ['ends'])) if scope.chance(0.4) else 'pdf'}"]


def some_expression(scope: Scope) -> str:
    depth = scope.depth()
    return scope.expression(scope.some_kind(depth), depth)


def local(scope: Scope, number: int) -> str:
    depth = scope.depth()
    kind = scope.some_kind(depth)
    text = f"part{number} = {scope.expression(kind, depth)}"
    scope.leaves = {**scope.leaves, f"part{number}": kind}
    return text


def plain_body(scope: Scope, parameter: str, is_lambda: bool) -> list[str]:
    """The body of a function of a series, a row or a value."""
    is_scalar = scope.table is SCALARS
    lines = [] if is_lambda else [local(scope, number) for number in range(scope.depth() - 1)]
    depth = scope.depth()
    kind = scope.some_kind(depth)
    value = scope.expression(kind, depth)
    if parameter == "row" and scope.chance(0.5):
        value = f"pd.Series({{'c': {value}, 'd': {some_expression(scope)}}})"
    fallback = scope.random.choice(["None", scope.literal(kind.upper())])
    if parameter == "value" and scope.chance(0.45):
        test = scope.random.choice(["pd.isna(value)", "pd.isna(value)", "value is None", "not value"])
        if is_lambda:
            return [f"return {fallback} if {test} else {value}"]
        lines.insert(0, f"if {test}:\n    return {fallback}")
    if is_scalar and not is_lambda and scope.chance(0.3):
        lines.append(f"if {scope.expression('bool', 1)}:\n    return {scope.expression(kind, scope.depth())}")
    if not is_lambda and scope.chance(scope.daring * 0.3):
        fallback = fallback if is_scalar else scope.expression(kind, 1)
        return [*lines, f"try:\n    return {value}\nexcept Exception:\n    return {fallback}"]
    return [*lines, f"return {value}"]


def function(scope: Scope, columns: dict[str, str], given: str, returns: str) -> tuple[str, str]:
    """The definition, if the function has one, and the text that stands for the function in the call."""
    is_lambda = scope.chance(0.35)
    parameter = {"frame": "pdf", "series": "col", "columns": "col"}.get(given, given)
    if given in ("frame", "row"):
        scope.frame, scope.columns = parameter, columns
    else:
        scope.leaves = {parameter: next(iter(columns.values()))}
    scope.table = SCALARS if returns == "value" else SERIES
    lines = frame_body(scope, returns, is_lambda) if given == "frame" else plain_body(scope, parameter, is_lambda)
    if is_lambda:
        return "", ast.unparse(ast.parse(f"lambda {parameter}: {lines[0][len('return ') :]}"))
    return ast.unparse(ast.parse(f"def work({parameter}):\n" + indent("\n".join(lines), "    "))), "work"


def around(random: Random, heading: str, used: set[str]) -> str:
    template = random.choice([each.template for each in AROUND.productions if each.kind == heading])
    used.add(template)
    return template


def draw_program(random: Random, target: str, is_bare: bool) -> Program:
    api = random.choices(list(APIS), [each[0] for each in APIS.values()])[0]
    _, call, given, returns = APIS[api]
    count = 1 if given in ("series", "value") else random.choice([1, 2, 2, 3, 3, 4])
    data = draw_input(random, count, given == "columns" and random.random() < 0.9, "groupby" in api)
    scope = Scope(random, random.choice([0, 0.15, 0.3, 0.6]), random.choice([0, 0, 0.2, 0.5]), SERIES, SCALARS)
    columns = {column.name: column.kind for column in data.columns if column.name != data.index}
    definition, argument = function(scope, columns, given, returns)
    batch_rows = random.choice([data.repeated * data.repeats, 10000] if data.repeated else [1, 1, 1, 2, 3, 10000])
    partitions = random.choice([1, 2, 2, 2, 3])

    lines = [definition, f"result = {call}"]
    if not is_bare and random.random() < 0.1:
        lines.insert(0, f"psdf = {around(random, 'before', scope.used)}")
    if not is_bare and random.random() < 0.2:
        is_frame = returns in ("frame", "same rows") or given == "columns" or "pd.Series({" in definition + argument
        lines.append(f"result = {around(random, 'frame' if is_frame else 'series', scope.used)}")
    is_koalas = target == "koalas"
    code = "\n".join(filter(None, lines)).replace("ACCESSOR", "koalas" if is_koalas else "pandas_on_spark")
    code = code.replace("COLUMN", data.columns[0].name).replace("FUNCTION", argument)
    start = "\n".join(data.statements("to_koalas" if is_koalas else "pandas_api"))
    header = [
        *(line for name, line in IMPORTS.items() if re.search(rf"\b{name}[.(]|\({name}\)", start + code)),
        f"import {'databricks.koalas' if is_koalas else 'pyspark.pandas'} as ps",
        "from pyspark.sql import SparkSession",
        "spark = SparkSession.builder.getOrCreate()",
        f"PARTITIONS, BATCH_ROWS = {partitions}, {batch_rows}",
        "spark.conf.set('spark.sql.leafNodeDefaultParallelism', PARTITIONS)",
        "spark.conf.set('spark.sql.execution.arrow.maxRecordsPerBatch', BATCH_ROWS)",
    ]
    return Program(api, data, "\n".join([*header, start, code, ""]), scope.used)


def program(seed: str, number: int, target: str, is_bare: bool) -> Program:
    """A bare program is the same one with nothing between its input and its call, and nothing after the call."""
    random = Random(f"{seed} {number}")
    return redrawn(lambda: draw_program(random, target, is_bare))
