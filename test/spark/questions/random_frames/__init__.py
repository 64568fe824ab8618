"""Random programs that build a frame and work on it. Each has a seed of its own, so any can be made again alone."""

from __future__ import annotations

from random import Random
from typing import Any

import frames
from judge import Judge
from questions.random_frames.data import first_frame
from questions.random_frames.steps import PATTERNS, PandasSteps, SparkSteps, kind_of

SETTINGS = [
    ("spark.sql.timestampType", "TIMESTAMP_NTZ"),
    ("spark.sql.pyspark.inferNestedDictAsStruct.enabled", "true"),
    ("spark.sql.execution.pandas.inferPandasDictAsMap", "true"),
    ("spark.sql.execution.arrow.pyspark.enabled", "true"),
    ("spark.sql.execution.arrow.pyspark.enabled", "false"),
]


def next_statement(judge: Judge, random: Random, frame: Any, hazardous: bool, muddles: bool) -> str:
    def told(kind: str) -> str:
        return random.choice([*PATTERNS]) if muddles and random.random() < 0.4 else kind

    if hasattr(type(frame), "printSchema"):
        spark = SparkSteps(random, {name: told(kind_of(sql)) for name, sql in frame.dtypes}, judge.target)
        return spark.hazard() if hazardous else spark.statement()
    is_pandas = not isinstance(frame, judge.library.DataFrame)

    def kind(name: Any) -> str:
        column = frame[name]
        if column.dtype != object:
            return kind_of(str(column.dtype))
        if is_pandas:
            return "str" if any(isinstance(value, str) for value in column) else "other"
        return kind_of(column.spark.data_type.simpleString())

    steps = PandasSteps(random, {name: told(kind(name)) for name in frame.columns}, judge.target)
    return steps.hazard() if hazardous else steps.statement(is_pandas, frame.index.nlevels)


def random_frame(judge: Judge, group: str, number: int) -> dict[str, Any]:
    """A program ends at a statement that raises.

    The group `hazards` mixes in branches, aliases and foreign code. `muddles` treats columns as if of other types.
    """
    random = Random(f"{group} {number}")
    conf = dict([random.choice(SETTINGS)]) if random.random() < 0.12 else {}
    statements = [f"df = {first_frame(random)}"]
    length = random.randint(2, 5) if group == "hazards" else random.randint(1, 6)
    with frames.fresh_module(judge, conf, flag=False) as names:
        try:
            frames.run(statements[0], names)
            while len(statements) < length and len(names["df"].columns) > 0:
                hazardous = group == "hazards" and (len(statements) == 1 or random.random() < 0.4)
                statements.append(next_statement(judge, random, names["df"], hazardous, group == "muddles"))
                frames.run(statements[-1], names)
            answers = [frames.describe(judge, names["df"])]
        except Exception as error:
            answers = [{"error": type(error).__name__}]
    source = "\n".join(statements) + "\n"
    if "FLAG" in source:
        answers.append(frames.answer(judge, source, conf, flag=True))
    return {"set": group, "title": str(number), "source": source, "conf": conf, "answers": answers}
