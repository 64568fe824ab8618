"""The further statements of a random program. Each is chosen to suit the frame as it really is by then."""

from __future__ import annotations

import re
from random import Random
from typing import Any

from questions.random_frames.data import VALUES

NEW_NAMES = ["total", "n", "net price", "extra", "kind", "w"]
CASTS = {
    "int": "'int8' 'int32' np.int64 float 'float32' str bool 'Int64' 'category' 'string'",
    "float": "np.float32 float int 'int32' str 'Float64' bool",
    "str": "'string' 'category' str bool",
    "bool": "int 'float64' str 'boolean'",
    "datetime": "str 'datetime64[ns]'",
}
SQL_CASTS = {
    "int": "int bigint tinyint double float string boolean decimal(12,2) decimal(25,2)",
    "float": "int double float string decimal(10,2)",
    "str": "int double date timestamp binary string",
    "bool": "int string",
    "date": "timestamp string",
    "datetime": "date bigint string",
    "decimal": "double int decimal(30,6) decimal(5,1) string",
}
PATTERNS = {
    "int": r"(?i)u?int\d+$|(big|small|tiny)?int$",
    "float": r"(?i)float|double",
    "str": r"string|<U0",
    "bool": r"bool",
    "datetime": r"datetime|timestamp",
    "date": r"date$",
    "decimal": r"decimal",
}


def kind_of(type_name: str) -> str:
    return next((kind for kind, pattern in PATTERNS.items() if re.match(pattern, type_name)), "other")


class Steps:
    def __init__(self, random: Random, kinds: dict[Any, str], target: str) -> None:
        self.random = random
        self.pick = random.choice
        self.kinds = kinds
        self.target = target
        self.column = self.pick(list(kinds))
        self.new = self.pick([name for name in NEW_NAMES if name not in kinds] or ["last"])
        self.some = random.sample(list(kinds), random.randint(1, len(kinds)))

    def of_kind(self, *kinds: str) -> Any:
        return self.pick([name for name, kind in self.kinds.items() if kind in kinds] or [None])

    def value(self, kind: str = "") -> str:
        return self.pick(VALUES[kind or self.pick(["int", "int", "float", "str", "bool", "date", "datetime"])])

    def ref(self, name: Any) -> str:
        return f"df.{name}" if str(name).isidentifier() and self.random.random() < 0.3 else f"df[{name!r}]"

    def comparison(self) -> str | None:
        name = self.of_kind("int", "float", "str", "datetime", "decimal", "date")
        operator = self.pick([">", "<=", "==", "!=", ">="])
        if name is None:
            return None
        return f"{self.ref(name)} {operator} {self.value(self.kinds[name].replace('decimal', 'int'))}"

    def arithmetic(self, operators: str, *kinds: str) -> str | None:
        left, right = self.of_kind(*kinds), self.of_kind(*kinds)
        if left is None:
            return None
        operands = [self.ref(left), self.pick([self.ref(right), "2", "3", "1.5"])]
        return f" {self.pick(operators.split())} ".join(operands if self.random.random() < 0.8 else operands[::-1])


class PandasSteps(Steps):
    """For pandas and pandas-on-Spark."""

    def condition(self) -> str:
        ref, first = self.ref(self.column), self.comparison()
        if first is None:
            return f"{ref}.notna()"
        second = self.comparison()
        return self.pick([first, first, f"({first}) & ({second})", f"~({first}) | {ref}.isna()", f"{ref}.notnull()"])

    def series(self) -> str:
        name = self.column
        ref, kind = self.ref(name), self.kinds[name]
        own = {
            "int": [f"-{ref}", f"{ref}.abs()", f"{ref}.isin([1, 7])", f"{ref}.between(1, 5)", f"{ref}.fillna(0)"],
            "float": [f"{ref}.round(1)", f"{ref}.fillna(0.5)", f"{ref}.abs()"],
            "str": [f"{ref}.str.upper()", f"{ref}.str.len()", f"{ref} + '!'", f"{ref}.fillna('none')"],
            "bool": [f"~{ref}"],
            "datetime": [f"{ref}.dt.year", f"{ref}.dt.date", f"{ref}.dt.dayofweek"],
        }
        casts = [f"{ref}.astype({self.pick(CASTS[kind].split())})"] * 3 if kind in CASTS else []
        arithmetic = self.arithmetic("+ - * / + * // %", "int", "float")
        return self.pick([ref, self.value(), self.condition(), *own.get(kind, []), *casts, *[arithmetic or ref] * 4])

    def statement(self, is_pandas: bool, levels: int) -> str:
        name, new, some, pick = self.column, self.new, self.some, self.pick
        cast = pick(CASTS.get(self.kinds[name], "str").split())
        key = self.of_kind("int", "str", "datetime", "float")
        in_place = [
            f"rename(columns={{{name!r}: {new!r}}}",
            f"reset_index(drop={pick([True, False])}",
            f"dropna(subset=[{name!r}]",
            *([f"set_index({key!r}", f"sort_values({key!r}, ascending=False"] if key and len(self.kinds) > 1 else []),
            *([f"drop(columns=[{name!r}]"] if is_pandas and len(self.kinds) > 1 else []),
        ]
        chained = [
            *(f".{each})" for each in in_place),
            *([f".drop(columns={name!r})", f".drop([{name!r}], axis=1)"] if len(self.kinds) > 1 else []),
            f"[{some}]",
            f".loc[:, {some}]",
            f".loc[{self.condition()}, {some}]",
            *[f"[{self.condition()}]"] * 2,
            f".assign(z={self.series()})",
            f".assign(z=lambda df: {self.series()}, y={self.value()})",
            *[f".astype({{{name!r}: {cast}}})"] * 2,
            f".head({pick([1, 2, 10])})",
            ".copy()",
            ".sort_index()",
            ".iloc[:, :2]",
            ".add_prefix('x_')",
        ]
        names = [f"i{level}" for level in range(levels)]
        conversions = (
            ["ps.from_pandas(df)", "ps.DataFrame(df)", "spark.createDataFrame(df)"]
            if is_pandas
            else ["df.to_pandas()", "df.to_spark()", f"df.to_spark(index_col={names})"]
        )
        return pick(
            [
                *(f"df = df{each}" for each in chained),
                *(f"df = {each}" for each in conversions * 2),
                *[f"df[{pick([new, new, name])!r}] = {self.series()}"] * 8,
                *[f"df.{pick(in_place)}, inplace=True)"] * 2,
                f"other = df\nother[{new!r}] = {self.series()}",
                f"other = df.copy()\nother[{new!r}] = {self.value()}",
                f"df.columns = {[f'c{position}' for position in range(len(self.kinds))]}",
                f"def widen(df, name):\n    df[name] = {self.series()}\nwiden(df, {new!r})",
                f"df.index.names = {[f'level {level}' for level in range(levels)]}",
            ]
        )

    def hazard(self) -> str:
        """A change that is easy to miss. The answer may be unknown, and must not be the old one."""
        name, new, pick = self.column, self.new, self.pick
        ref = f"df[{name!r}]"
        change = pick([f"df[{new!r}] = {self.series()}", f"df = df[{self.condition()}]", f"{ref} = {ref}.astype(str)"])
        return pick(
            [
                *[f"if FLAG:\n    {change}"] * 3,
                f"if FLAG:\n    {change}\nelse:\n    df = df.assign(**{{{new!r}: {self.value()}}})",
                f"for _ in FLAG:\n    {change}",
                f"try:\n    int(FLAG)\n    {change}\nexcept ValueError:\n    pass",
                f"other = df if FLAG else df.copy()\nother[{new!r}] = 1",
                f"other = df\nif FLAG:\n    df = df.head(9)\nother[{new!r}] = 1",
                f"other = df\nif FLAG:\n    df = df.head(9)\ndf[{new!r}] = 1\ndf = other",
                "vendor.stamp(df)",
                "vendor.stamp(df.copy())",
                "frames = {'x': [df]}\nvendor.stamp(frames['x'][0])",
                f"vendor.blank({ref}.values)",
                f"vendor.blank({ref})",
                f"df.loc[{self.condition()}, {name!r}] = {pick(['None', '1.5'])}",
                "df.iloc[0, 0] = None",
                "part = df.head(2)\npart.iloc[0, 0] = None",
                "part = df.iloc[:2]\ndf.iloc[0, 0] = None\ndf = part",
                f"{ref}.fillna({self.value()}, inplace=True)",
                f"df.fillna({{{name!r}: {self.value(self.kinds[name].replace('other', 'int'))}}}, inplace=True)",
                f"column = {ref}\n{ref} = {self.series()}\ndf = column.to_frame()",
                f"{ref} {pick(['+=', '/='])} 2",
                f"part = df[{self.some}]\npart.index.name = 'shared'\ndf = df.reset_index()",
                f"df.insert(0, {new!r}, 1)",
                f"df.pop({name!r})",
                f"del {ref}",
                "df.pipe(vendor.stamp)",
                f"df.replace({self.value()}, None, inplace=True)",
                f"df[{new!r}] = df.head(1)[{name!r}]",
                f"df[{new!r}] = {ref}.shift(1)",
                f"df = df.drop_duplicates([{name!r}])",
                f"df = df.tail(1).fillna({self.value()})",
            ]
        )


class SparkSteps(Steps):
    def ref(self, name: Any) -> str:
        return f"F.col({name!r})" if self.random.random() < 0.6 else super().ref(name)

    def condition(self) -> str:
        first, ref = self.comparison(), self.ref(self.column)
        return self.pick([first, f"({first}) | {ref}.isNull()", f"~({first})"]) if first else f"{ref}.isNotNull()"

    def expression(self) -> str:
        name, pick = self.column, self.pick
        ref, kind = self.ref(name), self.kinds[name]
        number = [f"F.abs({ref})", f"F.round({ref}, 1)", f"F.coalesce({ref}, F.lit(0))", f"{ref}.between(1, 5)"]
        own = {
            "int": [*number, f"{ref}.isin(1, 2)", f"F.greatest({ref}, F.lit(2.5))"],
            "float": [*number, f"F.sqrt({ref})", f"F.floor({ref})"],
            "decimal": number,
            "str": [f"F.upper({name!r})", f"F.concat({ref}, F.lit('!'))", f"F.split({ref}, ' ')", f"F.length({ref})"],
            "date": [f"F.year({ref})", f"F.date_add({ref}, 3)", f"F.datediff(F.current_date(), {ref})"],
            "datetime": [f"F.to_date({ref})", f"F.hour({ref})", f"F.date_format({ref}, 'yyyy')"],
        }
        cast = f"{ref}.cast({pick(SQL_CASTS.get(kind, 'string').split())!r})"
        declared = pick(["'int'", "T.DoubleType()", "'array<string>'", "'x int not null, y date'"])
        return pick(
            [
                ref,
                *[cast] * 3,
                *[f"F.lit({self.value()})"] * 2,
                "F.lit(None).cast('date')",
                f"({self.condition()})",
                *[f"({self.arithmetic('+ - * / %', 'int', 'float', 'decimal') or ref})"] * 4,
                f"F.when({self.condition()}, {self.value('int')}){pick(['', '.otherwise(0)', '.otherwise(0.5)'])}",
                f"F.udf(lambda value: None, {declared})({ref})",
                f"F.struct({ref}, F.lit(1).alias('one'))",
                *own.get(kind, []),
            ]
        )

    def statement(self) -> str:
        name, new, some, pick = self.column, self.new, self.some, self.pick
        key = self.of_kind("int", "str", "datetime", "float")
        convert = "to_koalas" if self.target == "koalas" else "pandas_api"
        return "df = df." + pick(
            [
                f"select({some})",
                f"select({name!r}, {self.expression()}.alias({new!r}))",
                f"select('*', {self.expression()}.alias({new!r}))",
                *[f"withColumn({pick([new, new, name])!r}, {self.expression()})"] * 7,
                f"withColumnRenamed({name!r}, {new!r})",
                *([f"drop({name!r})", f"drop({self.ref(name)})"] if len(self.kinds) > 1 else []),
                f"filter({self.condition()})",
                f"where({self.condition()})",
                *([f"orderBy({self.ref(key)}.desc())", f"dropDuplicates([{key!r}])"] if key else []),
                f"limit({pick([1, 20])})",
                "cache()",
                f"toDF(*{[f'c{position}' for position in range(len(self.kinds))]})",
                *["toPandas()", f"{convert}()"] * 2,
                *([f"{convert}(index_col={key!r})"] if key and len(self.kinds) > 1 else []),
            ]
        )

    def hazard(self) -> str:
        change = self.statement()
        return self.pick(
            [
                f"if FLAG:\n    {change}",
                f"for _ in FLAG:\n    {change}",
                f"df = df.select({self.expression()}, {self.ref(self.column)})",
                f"df = df.select({self.expression()}.cast('string'))",
                f"old = {super().ref(self.column)}\n{change}\ndf = df.select(old)",
                f"df = df.selectExpr('`{self.column}` as x', 'cast(`{self.column}` as string) as y')",
                f"df = df.withColumn({str(self.column).upper()!r}, {self.expression()})",
                "df = df.union(df.dropna())",
                "df = df.fillna(0)",
                "longer = df.schema.add('more', 'string')",
            ]
        )
