"""Programs that hand a function with no hint to pandas-on-Spark, and leave what comes of it in `result`."""

from __future__ import annotations

import re
from dataclasses import dataclass
from random import Random

from grammar.expressions import Scope, redrawn
from grammar.functions import function
from grammar.inputs import Input, draw_input
from grammar.scalars import SCALARS
from grammar.series import SERIES
from grammar.surroundings import HANDOVERS, around, with_setting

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

OTHER_CALLS = {
    "psdf.COLUMN.map(FUNCTION)": ["psdf.COLUMN.map(FUNCTION, na_action='ignore')", "psdf['COLUMN'].map(arg=FUNCTION)"],
    "psdf.COLUMN.apply(FUNCTION)": [
        "psdf.COLUMN.dropna().apply(FUNCTION)",
        "psdf.COLUMN.rename(None).apply(FUNCTION)",
        "psdf['COLUMN'].apply(func=FUNCTION)",
        "psdf.COLUMN.shift(1).apply(FUNCTION)",
    ],
    "psdf.COLUMN.transform(FUNCTION)": ["psdf.COLUMN.transform([FUNCTION])"],
    "psdf.apply(FUNCTION, axis=1)": [
        "psdf.apply(FUNCTION, axis='columns')",
        "psdf.assign(new=psdf.apply(FUNCTION, axis=1))",
    ],
    "psdf.groupby('key').apply(FUNCTION)": [
        "psdf.groupby('key', as_index=False).apply(FUNCTION)",
        "psdf.groupby('key', dropna=False).apply(FUNCTION)",
        "psdf.groupby(psdf.key.rename(None)).apply(FUNCTION)",
        "psdf.groupby(['key', 'COLUMN']).apply(FUNCTION)",
        "psdf.groupby('key').apply(FUNCTION).reset_index(drop=True)",
    ],
}

IMPORTS = {
    "datetime": "import datetime",
    "json": "import json",
    "math": "import math",
    "re": "import re",
    "Decimal": "from decimal import Decimal",
    "np": "import numpy as np",
    "pd": "import pandas as pd",
    "F": "from pyspark.sql import functions as F",
}


@dataclass
class Program:
    api: str
    input: Input
    text: str
    productions: set[str]


def surrounded(scope: Scope, definition: str, call: str, argument: str, is_frame: bool) -> tuple[list[str], str]:
    """The lines of a call with what may go around it, and the arguments of that call."""
    random, handover = scope.random, ""
    if definition and scope.chance(0.12):
        definition, argument = with_setting(random, definition)
    elif definition and scope.chance(0.1):
        handover, argument = random.choice(HANDOVERS)
    if call in OTHER_CALLS and scope.chance(0.35):
        other = random.choice(OTHER_CALLS[call])
        call = call if "[FUNCTION]" in other and "setting=" in argument else other
    before = f"psdf = {around(random, 'before', scope.used)}" if scope.chance(0.2) else ""
    after = ""
    if scope.chance(0.25):
        sort = "frame" if is_frame and scope.chance(0.5) else "series"
        after = "result = result.iloc[:, -1]\n" if is_frame and sort == "series" else ""
        after += f"result = {around(random, sort, scope.used)}"
    return [before, definition, handover.replace("CALL", call), f"result = {call}", after], argument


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
    if not is_bare:
        is_frame = returns in ("frame", "same rows") or given == "columns" or "pd.Series({" in definition + argument
        lines, argument = surrounded(scope, definition, call, argument, is_frame)
    is_koalas = target == "koalas"
    code = "\n".join(filter(None, lines)).replace("ACCESSOR", "koalas" if is_koalas else "pandas_on_spark")
    code = code.replace("COLUMN", data.columns[0].name).replace("FUNCTION", argument)
    start = "\n".join(data.statements())
    code = f"{start}\n{code}".replace("TO_PANDAS_API", "to_koalas" if is_koalas else "pandas_api")
    header = [
        *(line for name, line in IMPORTS.items() if re.search(rf"\b{name}[.(]|\({name}\)", code)),
        f"import {'databricks.koalas' if is_koalas else 'pyspark.pandas'} as ps",
        "from pyspark.sql import SparkSession",
        "spark = SparkSession.builder.getOrCreate()",
        f"PARTITIONS, BATCH_ROWS = {partitions}, {batch_rows}",
        "spark.conf.set('spark.sql.leafNodeDefaultParallelism', PARTITIONS)",
        "spark.conf.set('spark.sql.execution.arrow.maxRecordsPerBatch', BATCH_ROWS)",
    ]
    return Program(api, data, "\n".join([*header, code, ""]), scope.used)


def program(seed: str, number: int, target: str, is_bare: bool) -> Program:
    """A bare program is the same one with nothing between its input and its call, and nothing after the call."""
    random = Random(f"{seed} {number}")
    return redrawn(lambda: draw_program(random, target, is_bare))
