"""Expressions of the kind that jobs and queries have, each written both as SQL and for the DataFrame API."""

from __future__ import annotations

import dataclasses
import random
import re
from typing import Sequence

from grammar.spark_data import quoted


@dataclasses.dataclass(frozen=True)
class Column:
    """`kind` is only what the generator aims at. Spark has the last word on the type."""

    name: str
    kind: str
    qualifier: str = ""


@dataclasses.dataclass(frozen=True)
class Expression:
    sql: str
    python: str
    kind: str


def rows(text: str) -> list[tuple[str, str, str]]:
    """Each line is `KIND ; SQL ; PYTHON`. A word in braces stands for an expression of that kind."""
    return [(kind, sql, python) for kind, sql, python in (line.split(" ; ") for line in text.strip().splitlines())]


LITERALS = rows("""
number ; 1 ; F.lit(1)
number ; 100 ; F.lit(100)
number ; 1.19 ; F.lit(1.19)
number ; 0.5 ; F.lit(Decimal('0.5'))
number ; 100.00 ; F.lit(3000000000)
text ; 'a' ; F.lit('a')
time ; date'2024-01-02' ; F.lit(datetime.date(2024, 1, 2))
time ; current_timestamp() ; F.current_timestamp()
truth ; true ; F.lit(True)
array ; array(1, 2) ; F.array(F.lit(1), F.lit(2))
map ; map('a', 1) ; F.create_map(F.lit('a'), F.lit(1))
struct ; named_struct('a', 1) ; F.struct(F.lit(1).alias('a'))
""")

SCALARS = rows("""
number ; ({number} + {number}) ; ({number} + {number})
number ; ({number} * {number}) ; ({number} * {number})
number ; {number} - {number} ; ({number} - {number})
number ; {number} / {number} ; ({number} / {number})
number ; round({number}, 2) ; F.round({number}, 2)
number ; abs({number}) ; F.abs({number})
number ; coalesce({number}, {number}) ; F.coalesce({number}, {number})
number ; cast({any} as decimal(12,3)) ; {any}.cast('decimal(12,3)')
number ; CAST({any} AS INT) ; {any}.cast('int')
number ; case when {truth} then {number} else {number} end ; F.when({truth}, {number}).otherwise({number})
number ; length({text}) ; F.length({text})
number ; year({time}) ; F.year({time})
number ; datediff({time}, {time}) ; F.datediff({time}, {time})
number ; size({array}) ; F.size({array})
text ; upper({text}) ; F.upper({text})
text ; substr({text}, 1, 2) ; F.substring({text}, 1, 2)
text ; concat({text}, {text}) ; F.concat({text}, {text})
text ; date_format({time}, 'yyyy-MM') ; F.date_format({time}, 'yyyy-MM')
text ; CASE WHEN {truth} THEN {text} END ; F.when({truth}, {text})
time ; to_date({any}) ; F.to_date({any})
time ; ({time} + interval 30 days) ; F.date_add({time}, 30)
truth ; {number} > {number} ; ({number} > {number})
truth ; {text} = {text} ; ({text} == {text})
truth ; {any} is null ; {any}.isNull()
truth ; ({truth} and {truth}) ; ({truth} & {truth})
truth ; {number} between 1 and 5 ; {number}.between(1, 5)
truth ; {text} in ('a', 'b') ; {text}.isin('a', 'b')
array ; split({text}, ',') ; F.split({text}, ',')
array ; array({any}) ; F.array({any})
struct ; struct({any}, {any}) ; F.struct({any}, {any})
""")

AGGREGATES = rows("""
number ; count(*) ; F.count('*')
number ; count(1) ; F.count(F.lit(1))
number ; count({any}) ; F.count({any})
number ; count(distinct {any}) ; F.countDistinct({any})
number ; sum({number}) ; F.sum({number})
number ; SUM({number}) ; F.sum({number})
number ; avg({number}) ; F.avg({number})
number ; min({number}) ; F.min({number})
number ; stddev({number}) ; F.stddev({number})
number ; median({number}) ; F.median({number})
number ; percentile_approx({number}, 0.5) ; F.percentile_approx({number}, 0.5)
number ; sum({number}) / count(*) ; (F.sum({number}) / F.count('*'))
text ; max({text}) ; F.max({text})
text ; first({text}) ; F.first({text})
time ; max({time}) ; F.max({time})
array ; collect_list({any}) ; F.collect_list({any})
array ; collect_set({any}) ; F.collect_set({any})
""")

WINDOW_FUNCTIONS = rows("""
number ; row_number() ; F.row_number()
number ; rank() ; F.rank()
number ; dense_rank() ; F.dense_rank()
number ; percent_rank() ; F.percent_rank()
number ; cume_dist() ; F.cume_dist()
number ; ntile(4) ; F.ntile(4)
number ; lag({number}) ; F.lag({number})
number ; lead({number}, 2, 0) ; F.lead({number}, 2, 0)
text ; nth_value({text}, 2) ; F.nth_value({text}, 2)
""")

GENERATORS = rows("""
1 ; explode({array}) ; F.explode({array})
1 ; explode_outer({array}) ; F.explode_outer({array})
2 ; posexplode({array}) ; F.posexplode({array})
2 ; explode({map}) ; F.explode({map})
3 ; posexplode_outer({map}) ; F.posexplode_outer({map})
2 ; json_tuple({text}, 'a', 'b') ; F.json_tuple({text}, 'a', 'b')
""")

FRAMES = [
    ("", ""),
    ("", ""),
    (" rows between 2 preceding and current row", ".rowsBetween(-2, 0)"),
    (" rows between unbounded preceding and 1 following", ".rowsBetween(Window.unboundedPreceding, 1)"),
    (" range between unbounded preceding and current row", ".rangeBetween(Window.unboundedPreceding, 0)"),
]


class Expressions:
    """Writes expressions over some columns. `frames` are the variables by which Python can name a column."""

    def __init__(self, rng: random.Random, columns: Sequence[Column], frames: Sequence[str] = ()) -> None:
        self.rng = rng
        self.columns = columns
        self.frames = frames
        self.written: list[Expression] = []

    def noted(self, expression: Expression) -> Expression:
        self.written.append(expression)
        return expression

    def reference(self, column: Column) -> Expression:
        rng = self.rng
        name = quoted(column.name.swapcase() if rng.random() < 0.04 else column.name)
        is_shared = sum(each.name.lower() == column.name.lower() for each in self.columns) > 1
        if column.qualifier and rng.random() < (0.95 if is_shared else 0.4):
            name = f"{column.qualifier}.{name}"
        is_bound = self.frames and rng.random() < (0.6 if is_shared and "." not in name else 0.15)
        python = f"{rng.choice(self.frames)}[{quoted(column.name)!r}]" if is_bound else f"F.col({name!r})"
        return self.noted(Expression(name, python, column.kind))

    def column(self, kind: str = "any") -> Expression:
        fitting = [each for each in self.columns if kind in ("any", each.kind) or self.rng.random() < 0.01]
        return self.reference(self.rng.choice(fitting)) if fitting else self.from_rows(LITERALS, kind, 0)

    def from_rows(self, table: list[tuple[str, str, str]], kind: str, depth: int) -> Expression:
        own, sql, python = self.rng.choice([row for row in table if kind in ("any", row[0])] or LITERALS)
        parts = [self.scalar(each, depth - 1) for each in re.findall(r"\{(\w+)\}", sql)]
        sql, python = (re.sub(r"\{\w+\}", "{}", each) for each in (sql, python))
        sql, python = sql.format(*(each.sql for each in parts)), python.format(*(each.python for each in parts))
        return self.noted(Expression(sql, python, own))

    def scalar(self, kind: str = "any", depth: int = 2) -> Expression:
        if depth > 0 and self.rng.random() < 0.6:
            return self.from_rows(SCALARS, kind, depth)
        return self.column(kind) if self.rng.random() < 0.88 else self.from_rows(LITERALS, kind, 0)

    def aggregate(self) -> Expression:
        return self.from_rows(AGGREGATES, "any", self.rng.choice([1, 1, 2]))

    def window(self) -> Expression:
        rng = self.rng
        is_aggregate = rng.random() < 0.4
        function = self.aggregate() if is_aggregate else self.from_rows(WINDOW_FUNCTIONS, "any", 1)
        part, key = self.column(), self.column(rng.choice(["number", "time", "text"]))
        sql, python = ("", "Window.partitionBy()")
        if rng.random() < 0.7:
            sql, python = f"partition by {part.sql}", f"Window.partitionBy({part.python})"
        if rng.random() < (0.6 if is_aggregate else 0.97):
            word, method = rng.choice([("", ""), (" desc", ".desc()"), (" nulls last", ".asc_nulls_last()")])
            frame, frame_method = rng.choice(FRAMES if is_aggregate or rng.random() < 0.1 else FRAMES[:1])
            sql += f" order by {key.sql}{word}{frame}"
            python += f".orderBy({key.python}{method}){frame_method}"
        sql, python = f"{function.sql} over ({sql})", f"{function.python}.over({python})"
        return self.noted(Expression(sql, python, function.kind))

    def generator(self) -> Expression:
        """Its kind is the number of its columns."""
        return self.from_rows(GENERATORS, "any", 1)
