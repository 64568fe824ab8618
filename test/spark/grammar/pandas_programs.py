"""Programs that build a frame of pandas or of pandas-on-Spark from written data, and leave what they make in `df`."""

from __future__ import annotations

import ast
import re
from random import Random
from typing import Any, Callable

from grammar.expressions import Scope, Table, redrawn
from grammar.functions import local, some_expression
from grammar.inputs import Column, Input, draw_columns
from grammar.scalars import SCALARS
from grammar.series import SERIES
from grammar.statements import draw_step, statement, write_step

# COLUMNS is a dict of lists, ROWS a list of tuples, and NAMES and DDL describe those tuples. Each start has a weight.
PANDAS_STARTS = {
    "pd.DataFrame(COLUMNS)": 12,
    "pd.DataFrame(ROWS, columns=NAMES)": 2,
    "pd.DataFrame([dict(zip(NAMES, row)) for row in ROWS])": 1,
    "pd.DataFrame({name: pd.Series(values) for name, values in COLUMNS.items()})": 1,
    "pd.DataFrame({name: np.array(values) for name, values in COLUMNS.items()})": 1,
    "ps.DataFrame(COLUMNS).to_pandas()": 0.5,
    "spark.createDataFrame(ROWS, DDL).toPandas()": 1,
}
SPARK_STARTS = {
    "ps.DataFrame(COLUMNS)": 6,
    "ps.DataFrame(ROWS, columns=NAMES)": 1,
    "ps.from_pandas(pd.DataFrame(COLUMNS))": 1,
    "spark.createDataFrame(ROWS, DDL).pandas_api()": 6,
}
PANDAS_ENDS = {"p": 12, "ps.from_pandas(p)": 2, "ps.DataFrame(p).to_spark()": 1, "spark.createDataFrame(p)": 2}
SPARK_ENDS = {"p": 12, "p.to_spark()": 2, "p.to_spark(index_col='label')": 1, "p.reset_index()": 1, "p.to_pandas()": 1}

# A pandas column is NOT NULL in Spark only if it holds no NaN. These make or clear NaN and infinity.
ARITHMETIC = Table("""
int:
    $int + $int ; $int * $int ; $int - $INT ; $int // $int ; $int % $int ; $int % $INT ; $int // $INT ; $int ** 2
    $int.abs() ; $int.clip(0, $INT) ; $bool.astype(int) ; $int.where($bool, $INT) ; $int * 0 ; $int.mask($bool, $num)
float:
    $num / $num ; $NUM / $num ; $num / $NUM ; $float * $num ; $float - $num ; $float + $num ; $num * $FLOAT ; -$float
    $float % $num ; $float // $num ; $num ** $num ; $num ** $FLOAT ; $float.fillna($NUM) ; $float.fillna($num)
    $float.fillna(0) ; $float.round($SMALL) ; $float.abs() ; $float.clip($NUM, $NUM) ; $float.where($bool, $NUM)
    $num.astype($REAL) ; np.log($num) ; np.exp($num) ; np.sqrt($num) ; np.sin($num) ; $float * 0 ; $num + $FLOAT
float, with gaps:
    ($num / $num).fillna(0) ; ($num.round(1) / $num).fillna(0) ; np.log($num).fillna($NUM) ; np.exp($num * 1000)
    $float.round(1) * 1e308 ; ($num // 0).fillna(1) ; $float.fillna(np.inf) ; $float.abs() ** -1 ; $float.round(1)
    $float.astype('float32') ; $float.where($bool, np.inf) ; $float.clip(lower=np.inf) ; ($num.cumsum() / 0).fillna(0)
float, rarely:
    $float.replace(np.inf, $NUM) ; $float.replace([np.inf, -np.inf], np.nan) ; $float.replace(0, np.nan) ; $num.diff()
    $float.replace(np.nan, $NUM) ; $float.clip(lower=$num) ; $float.mask($bool) ; $float.where($bool, $num)
    $num.rank() ; $float.cumsum() ; $float.cumprod() ; $float.cummax() ; $num.pct_change() ; $num.shift(fill_value=$NUM)
    $float.ffill() ; $num - $num.mean() ; $num / $num.sum() ; $num / $num.std() ; $num * $num.max()
    $float.fillna($float.mean()) ; $float.dropna() ; $num[$bool] ; $num.add($num, fill_value=$NUM)
    $num.div($num, fill_value=$NUM) ; np.log1p($num) ; $float.combine_first($num) ; np.tan($num) ; np.arcsin($num)
    np.floor($float) ; np.sign($float) ; np.square($float) ; np.maximum($float, $NUM) ; np.fmax($float, $num)
    np.power($num, $NUM) ; np.fmod($num, $num) ; np.cosh($num) ; $num.map({0: 1.5, 1: 2.5})
    $num.apply(lambda v: v * $NUM) ; $float.map(lambda v: v - v) ; $num * $bool ; $num.groupby($num).transform('sum')
    $num.rolling(2, min_periods=1).sum() ; $float.interpolate() ; $num.map(float)
    $float.round(400)
    pd.to_numeric($float.astype(str), errors='coerce') ; $float.astype(str).astype(float) ; $num * 1e308
bool:
    $num > $NUM ; $num == $num ; $num != 0 ; $float.isna() ; $float.notna() ; np.isfinite($num) ; ~$bool
""")
EDGES = {"int": "0 0 1 2 -3", "float": "0.0 0.0 1.0 2.5 -1.5 1e200 np.inf"}


def edge_columns(random: Random, rows: int) -> list[Column]:
    def column(name: str, kind: str, spark_type: str) -> Column:
        is_nullable = random.random() < 0.15
        values = EDGES[kind].split()[: random.choice([5, 7])] + ["None"] * is_nullable
        return Column(name, kind, spark_type, is_nullable, random.choices(values, k=rows))

    return [column("n", "int", "bigint"), column("x", "float", "double"), column("y", "float", "double")]


def pick(random: Random, weights: dict[str, Any]) -> str:
    return random.choices(list(weights), list(weights.values()))[0]


def draw_program(random: Random, starts: dict[str, Any], ends: dict[str, Any]) -> dict[str, Any]:
    start = pick(random, starts)
    rows = random.choice([1, 2, 2, 3, 4])
    is_arithmetic = random.random() < 0.4
    count = random.choice([1, 2, 2, 3])
    drawn = edge_columns(random, rows) if is_arithmetic else draw_columns(random, rows, count, "DDL" not in start)
    data = Input("written", drawn)
    columns = {column.name: column.kind for column in data.columns}
    words = {"COLUMNS": data.written(), "ROWS": data.tuples(), "NAMES": repr(list(columns)), "DDL": repr(data.ddl())}
    lines = ["p = " + re.sub("|".join(words), lambda word: words[word[0]], start)]

    table, gaps = (ARITHMETIC, 0.4) if is_arithmetic else (SERIES, random.choice([0, 0, 0, 0.3]))
    scope = Scope(random, random.choice([0, 0.2, 0.5]), gaps, table, SCALARS, frame="p", columns=columns)
    for number in range(scope.depth()):
        lines += [local(scope, number)] if scope.chance(0.15) else []
        lines.append(statement(scope, ["adds"] * 6 + ["keeps", "keeps", "filters", "drops"]))
    if scope.chance(0.4 if is_arithmetic else 0.15):
        lines.append(f"df = {some_expression(scope)}{random.choice(['', '.to_frame()'])}")
    else:
        lines += [f"p = {write_step(scope, draw_step(scope, ['ends']))}"] if scope.chance(0.25) else []
        lines.append(f"df = {pick(random, ends)}")
    code = ast.unparse(ast.parse("\n".join(lines)))
    lines = [f"import {name}" for name in ("json", "math", "re") if re.search(rf"\b{name}\.", code)] + code.split("\n")
    made = [(at, re.match(r"p\b|part\d+", line)) for at, line in enumerate(lines)]
    return {
        "source": "\n".join([*lines, ""]),
        "probes": ["\n".join([*lines[: at + 1], f"df = {name[0]}", ""]) for at, name in made if name],
        "runsPython": starts is PANDAS_STARTS or "lambda" in code,
    }


def family(starts: dict[str, Any], ends: dict[str, Any]) -> Callable[[str, int], dict[str, Any]]:
    def program(seed: str, number: int) -> dict[str, Any]:
        random = Random(f"{seed} {number}")
        return redrawn(lambda: draw_program(random, starts, ends))

    return program


on_pandas = family(PANDAS_STARTS, PANDAS_ENDS)
on_spark = family(SPARK_STARTS, SPARK_ENDS)
