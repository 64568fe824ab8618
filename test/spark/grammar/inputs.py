"""The frames that programs start from: written out for pandas, or declared with a schema."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from random import Random

from grammar.literals import VALUES

# For each kind: how often it is drawn, the names of its columns, and its Spark types.
COLUMNS = {
    "int": (7, "n m k i", ["bigint", "bigint", "bigint", "int", "int", "smallint", "tinyint"]),
    "float": (5, "x y z u", ["double", "double", "double", "float"]),
    "text": (6, "s w code word", ["string"]),
    "bool": (3, "flag ok on off", ["boolean"]),
    "stamp": (3, "t ts seen sent", ["timestamp", "timestamp", "timestamp", "timestamp_ntz"]),
    "date": (1, "day due born paid", ["date"]),
    "delta": (1.5, "gap wait lag span", ["interval day to second"]),
    "decimal": (1, "amount fee tax cost", ["decimal(10,2)", "decimal(38,18)"]),
    "list": (0.4, "tags parts words keys_", ["array<string>"]),
}
BITS = {"tinyint": 8, "smallint": 16, "int": 32, "bigint": 64}
EXTENSIONS = {"int": "Int64", "float": "Float64", "bool": "boolean", "text": "string"}
# pandas-on-Spark takes a frame of up to 1,000 rows whole, and samples 1,001 of a larger one.
SAMPLE = 1001


@dataclass
class Column:
    name: str
    kind: str
    spark_type: str
    is_nullable: bool
    values: list[str]
    extension: str = ""


def draw_values(random: Random, kind: str, spark_type: str, rows: int, is_nullable: bool) -> list[str]:
    common, awkward = VALUES[random.choice(["text"] * 4 + ["digits", "days"]) if kind == "text" else kind]
    if spark_type in BITS:
        awkward = [each for each in awkward if abs(int(each)) < 2 ** (BITS[spark_type] - 1)]
    share = random.choice([0, 0.2, 0.6]) if awkward else 0
    values = [random.choice(awkward if random.random() < share else common) for _ in range(rows)]
    half = range(rows // 2)
    one = [random.randrange(rows)]
    scattered = [row for row in range(rows) if random.random() < 0.4]
    patterns = [[], one, scattered, list(half), [rows - 1 - row for row in half], list(range(rows))]
    nulls = random.choices(patterns, [4, 4, 3, 2, 3, 0.4])[0] if is_nullable else []
    return ["None" if row in nulls else value for row, value in enumerate(values)]


def draw_columns(random: Random, rows: int, count: int, is_written: bool, is_uniform: bool = False) -> list[Column]:
    kinds = random.choices(list(COLUMNS), [weight for weight, _, _ in COLUMNS.values()], k=count)
    columns: list[Column] = []
    for kind in [kinds[0]] * count if is_uniform else kinds:
        _, names, types = COLUMNS[kind]
        name = names.split()[sum(each.kind == kind for each in columns)]
        spark_type = types[0] if is_written else random.choice(types)
        is_nullable = random.random() < (0.45 if is_written else 0.6)
        values = draw_values(random, kind, spark_type, rows, is_nullable)
        extension = EXTENSIONS.get(kind, "") if is_written and random.random() < 0.05 else ""
        columns.append(Column(name, kind, spark_type, is_nullable, values, extension))
    return columns


@dataclass
class Input:
    """The first `repeated` rows are repeated until they fill the sample, so the other rows lie past it."""

    source: str
    columns: list[Column]
    repeated: int = 0
    index: str = ""

    @property
    def rows(self) -> int:
        return len(self.columns[0].values)

    @property
    def repeats(self) -> int:
        return -(-SAMPLE // self.repeated) if self.repeated else 0

    def listed(self, items: list[str]) -> str:
        if not self.repeated:
            return f"[{', '.join(items)}]"
        head, tail = items[: self.repeated], items[self.repeated :]
        return f"[{', '.join(head)}] * {self.repeats}" + (f" + [{', '.join(tail)}]" if tail else "")

    def written(self) -> str:
        """The arguments of `DataFrame`."""
        cells = []
        for column in self.columns:
            values = self.listed(column.values)
            values = f"pd.array({values}, dtype={column.extension!r})" if column.extension else values
            cells.append(f"{column.name!r}: {values}")
        return "{" + ", ".join(cells) + "}"

    def ddl(self) -> str:
        return ", ".join(f"{c.name} {c.spark_type}{'' if c.is_nullable else ' not null'}" for c in self.columns)

    def tuples(self) -> str:
        return self.listed([f"({', '.join(row)},)" for row in zip(*(column.values for column in self.columns))])

    def statements(self) -> list[str]:
        if self.source in ("written", "converted"):
            arguments = self.written()
            is_direct = self.source == "written"
            frame = f"ps.DataFrame({arguments})" if is_direct else f"ps.from_pandas(pd.DataFrame({arguments}))"
            return [f"psdf = {frame}" + (f".set_index({self.index!r})" if self.index else "")]
        ddl, rows = self.ddl(), self.tuples()
        converted = f"TO_PANDAS_API({f'index_col={self.index!r}' if self.index else ''})"
        created = f"spark.createDataFrame(rows, {ddl!r})"
        if self.source == "created":
            return [f"rows = {rows}", f"psdf = {created}.coalesce(PARTITIONS).{converted}"]
        path = f"rows-{hashlib.sha256((ddl + rows).encode()).hexdigest()[:12]}"
        return [
            f"rows = {rows}",
            f"{created}.coalesce(1).write.mode('ignore').parquet({path!r})",
            f"psdf = spark.read.schema({ddl!r}).parquet({path!r}).{converted}",
        ]


def draw_input(random: Random, count: int, is_uniform: bool, is_grouped: bool) -> Input:
    source = random.choices(["written", "converted", "created", "parquet"], [8, 1, 8, 2])[0]
    rows = random.choice([1, 2, 3, 4, 4, 5, 6, 6, 7, 8])
    columns = draw_columns(random, rows, count, source in ("written", "converted"), is_uniform)
    repeated = random.randint(1, rows) if random.random() < 0.25 else 0
    if is_grouped:
        kind, spark_type, keys = random.choice([("int", "bigint", "123"), ("text", "string", ["'p'", "'q'", "'r'"])])
        is_nullable = random.random() < 0.2
        values = [random.choice([*keys, "None"] if is_nullable else keys) for _ in range(rows)]
        columns.append(Column("key", kind, spark_type, is_nullable, values))
    index = "id" if random.random() < 0.3 else ""
    if index:
        labels = random.sample(range(10, 99), rows)
        is_text = random.random() < 0.3
        values = [repr(f"r{label}" if is_text else label) for label in labels]
        columns.append(Column(index, "text" if is_text else "int", "string" if is_text else "bigint", False, values))
    return Input(source, columns, repeated, index)
