"""The frames that programs start from, and the values and types that they write out."""

from __future__ import annotations

import dataclasses
import random
import re

# Columns, fields, map keys and aliases share these few names, so that they often meet.
NAMES = ["a", "b", "c", "id", "o", "st", "xs", "n", "A", "Id", "col", "col1", "x y", "a.b", "key", "1"]

# Each plain type: its DDL, its class in `pyspark.sql.types`, and values of it.
PLAIN_TYPES = [
    ("tinyint", "ByteType()", ["0", "-3", "127"]),
    ("smallint", "ShortType()", ["1", "300"]),
    ("int", "IntegerType()", ["0", "1", "-7", "2147483647"]),
    ("int", "IntegerType()", ["2", "3"]),
    ("bigint", "LongType()", ["0", "5", "9007199254740993"]),
    ("float", "FloatType()", ["0.0", "1.5", "float('nan')"]),
    ("double", "DoubleType()", ["0.0", "-2.5", "float('inf')", "float('nan')"]),
    ("decimal(10,2)", "DecimalType(10, 2)", ["Decimal('1.25')", "Decimal('0')"]),
    ("decimal(5,0)", "DecimalType(5, 0)", ["Decimal('12')"]),
    ("decimal(3,3)", "DecimalType(3, 3)", ["Decimal('0.125')"]),
    ("decimal(38,18)", "DecimalType(38, 18)", ["Decimal('-3.5')"]),
    ("decimal(38,0)", "DecimalType(38, 0)", ["Decimal('7')"]),
    ("string", "StringType()", ["''", "'a'", "'x y'"]),
    ("string", "StringType()", ["'1'", "'2024-01-02'"]),
    ("binary", "BinaryType()", ["bytearray(b'a')"]),
    ("boolean", "BooleanType()", ["True", "False"]),
    ("date", "DateType()", ["datetime.date(2024, 1, 2)"]),
    ("timestamp", "TimestampType()", ["datetime.datetime(2024, 1, 2, 3, 4)"]),
    ("interval day to second", "DayTimeIntervalType()", ["datetime.timedelta(days=2)"]),
]

KINDS = [("date|time|interval", "time"), (r"\w*int|float|double|dec", "number"), ("string", "text"), ("bool", "truth")]

LITERALS = {
    "int": ["0", "1", "2", "3", "-1", "10", "100", "-128", "40000", "3000000000"],
    "float": ["0.0", "0.5", "1.5", "-2.25", "1e10", "1e-05", "float('nan')", "float('inf')"],
    "bool": ["True", "False"],
    "str": ["'a'", "''", "'1'", "'x y'", "'2024-01-02'", '"it\'s"'],
    "DecimalLiteral": ["Decimal('1.25')", "Decimal('100')", "Decimal('0.001')", "Decimal('0')", "Decimal('1E+3')"],
    "DateTimeLiteral": ["datetime.date(2024, 1, 2)", "datetime.datetime(2024, 1, 2, 3, 4)"],
    "NoneType": ["None"],
    "other": ["b'ab'", "datetime.timedelta(hours=1)", "np.int16(3)", "np.float32(0.5)", "[1, 2]", "10**19"],
}


@dataclasses.dataclass
class Type:
    """A Spark type, with the ways to write it and a value of it."""

    ddl: str
    python: str
    values: list[str]
    # The names that lead into it (of its fields, its items' fields or its keys), each with the kind of what it finds.
    paths: list[tuple[list[str], str]] = dataclasses.field(default_factory=list)

    def paths_from(self, name: str) -> list[tuple[list[str], str]]:
        kind = next((each for pattern, each in KINDS if re.match(pattern, self.ddl)), self.ddl.partition("<")[0])
        return [([name], kind), *(([name, *path], each) for path, each in self.paths)]


def quoted(name: str) -> str:
    return name if name.isidentifier() else f"`{name}`"


def random_type(rng: random.Random, depth: int) -> Type:
    kind = rng.choice(["plain"] * 5 + ["struct", "struct", "array", "map"]) if depth > 0 else "plain"
    if kind == "plain":
        ddl, python, values = rng.choice(PLAIN_TYPES)
        return Type(ddl, f"T.{python}", values)
    if kind == "struct":
        return random_struct(rng, rng.randint(1, 3), depth - 1)
    item, has_nulls = random_type(rng, depth - 1), rng.random() < 0.5
    items = item.values + ["None"] * has_nulls
    if kind == "array":
        values = ["[]", f"[{rng.choice(items)}, {rng.choice(items)}]"]
        paths = [(path, "array") for path, _ in item.paths]
        return Type(f"array<{item.ddl}>", f"T.ArrayType({item.python}, {has_nulls})", values, paths)
    key_ddl, key_class, key = rng.choice([("string", "StringType", "'a'")] * 3 + [("int", "IntegerType", "1")])
    python = f"T.MapType(T.{key_class}(), {item.python}, {has_nulls})"
    paths = item.paths_from("a")
    return Type(f"map<{key_ddl},{item.ddl}>", python, ["{}", f"{{{key}: {rng.choice(items)}}}"], paths)


def random_struct(rng: random.Random, size: int, depth: int) -> Type:
    """Its names differ in more than their case."""
    names = {name.lower(): name for name in rng.sample(NAMES, size)}.values()
    fields = [(name, random_type(rng, depth), rng.random() < 0.45) for name in names]
    ddl = ", ".join(f"{quoted(name)}: {each.ddl}{'' if nullable else ' not null'}" for name, each, nullable in fields)
    python = ", ".join(
        f"T.StructField({name!r}, {each.python}, {nullable}{rng.choice([''] * 7 + [', dict(comment=str(1))'])})"
        for name, each, nullable in fields
    )
    rows = [[rng.choice(each.values + ["None"] * nullable) for _, each, nullable in fields] for _ in range(3)]
    paths = [path for name, each, _ in fields for path in each.paths_from(name)]
    return Type(f"struct<{ddl}>", f"T.StructType([{python}])", [f"({', '.join(row)},)" for row in rows], paths)


def base_frame(rng: random.Random) -> tuple[str, Type]:
    """The line that makes the frame `base`, and the type of its rows."""
    struct = random_struct(rng, rng.randint(2, 8), 2)
    rows = ", ".join(struct.values[: rng.choice([0, 1, 3, 3])])
    schema = struct.python if rng.random() < 0.6 else repr(struct.ddl)
    return f"base = spark.createDataFrame([{rows}], {schema})\n", struct
