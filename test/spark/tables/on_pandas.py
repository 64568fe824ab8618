"""The operations of pandas series.

An outcome is `FULL|SOME|ALL|EMPTY|NULLS`: the dtype when the operands have no nulls, some nulls, only nulls and
no rows, then whether the result `keeps` the nulls where they were or `fills` them. An object dtype is followed
by the class of its values. A reduction gives `=` and the class of its value, and an array `array` and its dtype.
"""

from __future__ import annotations

import datetime
import importlib
from decimal import Decimal
from typing import Any, Callable

from tables import signatures
from tables.grid import LITERALS, RAISES, UNKNOWN, agreed, compiled, entry, operands
from tables.on_values import class_of

NUMBERS = "int8 int16 int32 int64 float32 float64 Int32 Int64 Float64".split()
VALUES: dict[str, list[Any]] = {
    **{dtype: [3, 1, 2] for dtype in NUMBERS},
    **{dtype: [True, True, True] for dtype in ["bool", "boolean", "object/bool"]},
    **{dtype: ["3", "a", "b c"] for dtype in ["object/str", "string"]},
    "object/Decimal": [Decimal("3.5"), Decimal(1), Decimal(2)],
    "object/date": [datetime.date(2021, 3, day) for day in (3, 1, 2)],
    "datetime64[ns]": [datetime.datetime(2021, 3, day) for day in (3, 1, 2)],
    "timedelta64[ns]": [datetime.timedelta(hours=hours) for hours in (3, 1, 2)],
}


def operand(kind: str, variant: str) -> Any:
    if kind not in VALUES:
        return LITERALS.get(kind)
    values = VALUES[kind]
    holds_nulls = not kind.startswith("int") and kind != "bool"
    with_nulls = {"some": [*values[:2], None], "all": [None] * 3} if holds_nulls else {}
    chosen = [] if variant == "empty" else with_nulls.get(variant, values)
    return importlib.import_module("pandas").Series(chosen, dtype=kind.partition("/")[0])


def attempt(function: Callable[[Any, Any], Any], x: Any, y: Any) -> tuple[str, str]:
    """The kind of the result, and what became of the nulls."""
    try:
        result = function(x, y)
    except Exception:
        return RAISES, UNKNOWN
    if not hasattr(result, "isna"):
        is_array = hasattr(result, "flat") and result.ndim == 1
        return f"array {result.dtype.name}" if is_array else f"={class_of(result)}", UNKNOWN
    nulls = [any(row) for row in zip(*(each.isna() for each in (x, y) if hasattr(each, "isna")))]
    rule = "fills" if not result.isna().any() else "keeps" if list(result.isna()) == nulls else UNKNOWN
    classes = sorted({type(value).__name__ for value in result.dropna()}) if result.dtype == object else []
    return "/".join([str(result.dtype), *classes]), rule


def outcome(function: Callable[[Any, Any], Any], x: str, y: str) -> str:
    if x in LITERALS and y in LITERALS:
        return UNKNOWN

    def tried(variant: str) -> list[tuple[str, str]]:
        mixes = [(variant, variant), *([(variant, "full"), ("full", variant)] if variant in ("some", "all") else [])]
        pairs = [(operand(x, first), operand(y, second)) for first, second in mixes]
        with_nulls = [pair for pair in pairs if any(hasattr(each, "isna") and each.isna().any() for each in pair)]
        return [attempt(function, *pair) for pair in with_nulls or pairs[:1]]

    variants = [tried(variant) for variant in ("full", "some", "all", "empty")]
    kinds = [agreed([kind for kind, _ in each]) for each in variants]
    # What fails on these values may not fail on others, unless it also fails on none.
    if kinds[0] == RAISES:
        return agreed(kinds)
    rule = agreed([rule for _, rule in variants[1]]) if variants[0][0][1] == "fills" else UNKNOWN
    return "|".join([*kinds, rule])


def tables() -> dict[str, Any]:
    # Whether an integer fits a dtype is a matter of its value, which the checker looks at itself.
    literals = [each for each in LITERALS if each != "=long"]
    np, pd = map(importlib.import_module, ["numpy", "pandas"])
    entries = {}
    for signature in signatures.PANDAS:
        function = compiled(signature, np=np, pd=pd, mask=lambda x: np.arange(len(x)) != 1)
        entries[signature] = entry([outcome(function, *each) for each in operands(signature, [*VALUES], literals)])
    return {"pandas": {"columns": [*VALUES], "literals": literals, "entries": entries}}
