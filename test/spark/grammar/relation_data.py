"""The two frames that programs of merges, groupings and reshaping start from. They share some labels and some keys."""

from __future__ import annotations

from random import Random

# Each kind of column: its Spark type, its dtype where pandas would not infer it, and values of it.
KINDS: dict[str, tuple[str, str | None, list[str]]] = {
    "long": ("bigint", None, ["1", "2", "3", "0", "-7"]),
    "int": ("int", "int32", ["1", "2", "3", "2147483647"]),
    "byte": ("tinyint", "int8", ["1", "2", "100"]),
    "double": ("double", None, ["1.0", "2.0", "0.1", "-2.5", "0.0", "float('inf')"]),
    "float": ("float", "float32", ["1.0", "2.0", "0.5"]),
    "text": ("string", None, ["'a'", "'b'", "'c'", "'1'"]),
    "bool": ("boolean", None, ["True", "False"]),
    "time": ("timestamp", None, [f"datetime.datetime(2024, 1, {day})" for day in (1, 2, 3)]),
    "date": ("date", None, [f"datetime.date(2024, 1, {day})" for day in (1, 2, 3)]),
    "span": ("interval day to second", None, [f"datetime.timedelta(days={days})" for days in (1, 2)]),
    "decimal": ("decimal(9,2)", None, ["Decimal('1.00')", "Decimal('2.50')", "Decimal('12.25')"]),
    "masked": ("bigint", "Int64", ["1", "2", "3"]),
    "string": ("string", "string", ["'a'", "'b'", "'c'"]),
    "category": ("string", "category", ["'a'", "'b'", "'c'"]),
    "list": ("array<string>", None, ["['a']", "['b', 'c']"]),
}
KEY_KINDS = "long long long long text text text text int double bool time date masked string category decimal".split()
VALUE_KINDS = [*KINDS, *["long", "double"] * 7, "text", "int"]


def draw_column(rng: Random, kind: str, size: int, is_key: bool) -> list[str]:
    values = KINDS[kind][2]
    pool = values[: rng.choice([2, 3, 3]) if is_key else rng.choice([3, 5, 5, 6])]
    takes_nulls = kind not in ("int", "byte")
    nulls = rng.choice([0, 0, 0, 0, 0.3, 0.7] if not is_key else [0] * 7 + [0.3]) if takes_nulls else 0
    if is_key and size <= len(values) and rng.random() < 0.5:
        return rng.sample(values, size)
    return ["None" if rng.random() < nulls else rng.choice(pool) for _ in range(size)]


def draw_frame(rng: Random, kinds: dict[str, str]) -> tuple[str, str]:
    """The code of one frame in pandas, and in pandas-on-Spark."""
    size = rng.choice([0, 1, 2, 2, 3, 3, 3, 4, 4, 5, 6, 7])
    columns = {label: draw_column(rng, kind, size, label in "kj") for label, kind in kinds.items()}
    written = ", ".join(f"{label!r}: [{', '.join(values)}]" for label, values in columns.items())
    dtypes = {label: KINDS[kind][1] for label, kind in kinds.items() if KINDS[kind][1]}
    local = f"pd.DataFrame({{{written}}})" + (f".astype({dtypes})" if dtypes else "")
    if size > 0 and rng.random() < 0.3:
        return local, f"ps.from_pandas({local})"
    rows = ", ".join(f"({', '.join(row)},)" for row in zip(*columns.values()))
    ddl = ", ".join(
        f"{label} {KINDS[kind][0]}" + " not null" * ("None" not in columns[label] and rng.random() < 0.5)
        for label, kind in kinds.items()
    )
    return local, f"spark.createDataFrame([{rows}], {ddl!r}).pandas_api()"


def draw_frames(rng: Random) -> tuple[str, str]:
    """The code that makes the frames `a` and `b` in pandas, and in pandas-on-Spark."""
    left = {label: rng.choice(KEY_KINDS if label in "kj" else VALUE_KINDS) for label in "kjxyz"[: rng.randint(3, 5)]}
    labels = ["k", *rng.sample(["j", "x", "u", "w", "w"], rng.randint(1, 3))]
    right = {
        label: left[label] if label in left and rng.random() < 0.8 else rng.choice(VALUE_KINDS) for label in labels
    }
    a, b = draw_frame(rng, left), draw_frame(rng, right)
    return f"a = {a[0]}\nb = {b[0]}\n", f"a = {a[1]}\nb = {b[1]}\n"
