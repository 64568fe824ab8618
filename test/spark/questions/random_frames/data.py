"""The first statement of a random program: a frame of one of the three libraries."""

from __future__ import annotations

from random import Random
from typing import Callable

VALUES = {
    "int": ["1", "2", "3", "7", "-4", "0", "40", "100"],
    "float": ["1.5", "0.25", "-2.0", "10.0", "3.75", "0.1"],
    "str": ["'ash'", "'elm'", "'oak'", "'Yew tree'", "'fir'"],
    "bool": ["True", "False"],
    "date": ["datetime.date(2024, 2, 29)", "datetime.date(2023, 7, 1)", "datetime.date(2025, 1, 9)"],
    "datetime": ["datetime.datetime(2024, 5, 6, 7, 8)", "datetime.datetime(2021, 1, 1)"],
    "decimal": ["Decimal('1.5')", "Decimal('120.25')", "Decimal('0.007')", "Decimal(3)"],
    "bytes": ["b'ab'", "b'c'"],
    "list": ["[1, 2]", "[3]", "[4, None]"],
    "dict": ["{'k': 1}", "{'k': 2, 'j': 3}"],
    "timedelta": ["datetime.timedelta(days=1)", "datetime.timedelta(hours=5)"],
}
KINDS = [*VALUES, *["int", "float", "str"] * 4, "bool", "datetime"]
NAMES = ["a", "b", "qty", "price", "tag", "seen", "unit cost", "Zone"]

SQL_TYPES = {
    "int": ["int", "bigint", "smallint", "tinyint", "long"],
    "float": ["double", "float"],
    "str": ["string"],
    "bool": ["boolean"],
    "date": ["date"],
    "datetime": ["timestamp"],
    "decimal": ["decimal(10,3)", "decimal(20,4)"],
    "bytes": ["binary"],
    "list": ["array<int>"],
    "dict": ["map<string,long>", "struct<k:int,j:int>"],
    "timedelta": ["interval day to second"],
}
TYPE_OBJECTS = {
    "int": ["T.IntegerType()", "T.LongType()", "T.ShortType()"],
    "float": ["T.DoubleType()", "T.FloatType()"],
    "str": ["T.StringType()"],
    "bool": ["T.BooleanType()"],
    "date": ["T.DateType()"],
    "datetime": ["T.TimestampType()"],
    "decimal": ["T.DecimalType(12, 3)"],
    "bytes": ["T.BinaryType()"],
    "list": ["T.ArrayType(T.LongType())"],
    "dict": ["T.MapType(T.StringType(), T.IntegerType(), False)"],
    "timedelta": ["T.DayTimeIntervalType()"],
}
DTYPES = {
    "int": ["'int8'", "np.int32", "'Int64'", "'float32'", "'category'", "'Int32'", "float"],
    "float": ["np.float32", "'Float64'", "'float64'"],
    "str": ["'string'", "'category'", "str", "object"],
    "bool": ["'boolean'"],
}


def listed(texts: list[str]) -> str:
    return f"[{', '.join(texts)}]"


class Data:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.size = random.randint(2, 5)
        self.kinds = {name: random.choice(KINDS) for name in random.sample(NAMES, random.randint(2, 4))}
        self.columns = {name: self.values(kind) for name, kind in self.kinds.items()}

    def values(self, kind: str) -> list[str]:
        values = self.random.choices(VALUES[kind], k=self.size)
        chance = self.random.random()
        if chance < 0.25:
            null = self.random.choice(["None", "np.nan"]) if kind == "float" else "None"
            values[self.random.randrange(self.size)] = null
        elif chance < 0.265:
            values[-1] = self.random.choice(VALUES[self.random.choice(["int", "float", "str"])])
        return values

    def rows(self, form: str = "({},)") -> str:
        return listed([form.format(", ".join(row)) for row in zip(*self.columns.values())])

    def records(self) -> str:
        rows = zip(*self.columns.values())
        return listed(["{" + ", ".join(f"{k!r}: {v}" for k, v in zip(self.columns, row)) + "}" for row in rows])

    def column(self, name: str) -> str:
        size, kind, pick = self.size, self.kinds[name], self.random.choice
        values = listed(self.columns[name])
        made = {
            "int": [f"range({size})", f"np.arange({size}, dtype='int16')", f"np.array({values})"],
            "float": [f"np.linspace(0, 1, {size})", f"np.ones({size}, 'float32')", f"[i / 2 for i in range({size})]"],
            "str": [f"pd.Categorical({values})", f"[f'r{{i}}' for i in range({size})]", "'same'"],
            "datetime": [f"pd.date_range('2024-01-01', periods={size})"],
        }
        if self.random.random() < 0.65 or kind not in {*made, *DTYPES}:
            return values
        return pick([*made.get(kind, []), *(f"pd.array({values}, dtype={each})" for each in DTYPES.get(kind, []))])

    def index(self) -> str:
        size = self.size
        labels = listed([repr(f"r{row}") for row in range(size)])
        choices = [f"range(5, {5 + size})", labels, f"pd.Index({labels}, name='key')"]
        choices.append(f"pd.MultiIndex.from_arrays([{labels}, list(range({size}))], names=['key', None])")
        return f", index={self.random.choice(choices)}" if self.random.random() < 0.25 else ""

    def pandas_like(self, module: str) -> str:
        names, size = list(self.columns), self.size
        dtype = self.random.choice(["int8", "int64", "float32", "float64"])
        by_name = "{" + ", ".join(f"{name!r}: {self.column(name)}" for name in names) + "}"
        arguments = [
            *[by_name] * 6,
            f"{self.rows('[{}]')}, columns={names}",
            f"{self.rows()}, columns={names}",
            self.records(),
            f"np.zeros(({size}, {len(names)}), dtype='{dtype}'), columns={names}",
            f"np.arange({size * len(names)}).reshape({size}, -1), columns={names}, dtype='{dtype}'",
        ]
        return f"{module}.DataFrame({self.random.choice(arguments)}{self.index()})"

    def spark(self) -> str:
        pick = self.random.choice
        required = {name: "None" not in values and pick([False, True]) for name, values in self.columns.items()}
        ddl = ", ".join(
            f"`{name}` {pick(SQL_TYPES[kind])}{' not null' * required[name]}{pick([''] * 9 + [' comment `c`'])}"
            for name, kind in self.kinds.items()
        ).replace("`c`", "'c'")
        fields = [f"{name!r}, {pick(TYPE_OBJECTS[kind])}, {not required[name]}" for name, kind in self.kinds.items()]
        makers: list[Callable[[], str]] = [
            lambda: f"{self.rows()}, {ddl!r}",
            lambda: f"{self.rows()}, schema={ddl!r}",
            lambda: f"{self.records()}, T.StructType({listed([f'T.StructField({each})' for each in fields])})",
            lambda: f"{self.rows()}, T.StructType(){''.join(f'.add({each})' for each in fields)}",
            lambda: f"{self.rows(pick(['({},)', '[{}]']))}, {list(self.columns)}",
            self.records,
            lambda: f"[Row(**each) for each in {self.records()}]",
            lambda: self.pandas_like("pd"),
        ]
        return f"spark.createDataFrame({pick(makers)()})"


def first_frame(random: Random) -> str:
    data = Data(random)
    chance = random.random()
    if chance < 0.04:
        return random.choice(["ps.range(4)", "spark.range(1, 9, 2)", "spark.createDataFrame(np.ones((2, 2)))"])
    return data.pandas_like("pd") if chance < 0.37 else data.pandas_like("ps") if chance < 0.68 else data.spark()
