"""The forms in which pandas may hold a column of a batch, and the awkward values that they are filled with.

A form is `HOLDER/VALUES/NULL`: the dtype, or the class of a single value, then the kind of its values, then what
stands for a null. `float64/int/NaN` is a column of whole numbers that has a null, `object//None` has only nulls,
and `int64//` has no rows. `=2` is one value for all rows. Forms with the same kind of values hold the same ones, so
their answers can be compared.
"""

from __future__ import annotations

import datetime
import importlib
import math
from decimal import Decimal
from typing import Any, Iterable

np, pd = map(importlib.import_module, ["numpy", "pandas"])

NULLS = {"None": None, "NaN": math.nan, "NA": pd.NA, "NaT": pd.NaT}
DAYS = ["2021-03-04", "2020-12-31", "2020-02-29"]
TIMES = [*DAYS, "2021-03-04 10:30", "2021-03-04 00:00:00.25"]
# The values of each kind: those that it shares with a narrower kind, and then its own.
POOLS: dict[str, tuple[list[Any], list[Any]]] = {
    "int": ([3, 0, -2, 1, 2], []),
    "float": ([3, 0, -2, 1, 2], [2.5, math.inf, -0.125]),
    # Whole floats whose zero has a sign, which an integer's lacks.
    "signed": ([3, -0.0, -2, 1, 2], []),
    "bool": ([True, False], []),
    # A comparison of masked numbers, which has `pd.NA` where that of NaN is false.
    "unsure": ([True, pd.NA], []),
    "str": (["a b", DAYS[0], "", "3", "13/01/2021", "01/02/2021", "1.5", " B-a", "a"], []),
    "bytes": ([b"a b", b""], []),
    "time": (list(map(pd.Timestamp, TIMES)), []),
    "span": ([pd.Timedelta(each) for each in ("2D", "0s", "-3h", "1250001us")], []),
    "date": ([datetime.date.fromisoformat(each) for each in DAYS], []),
    "Decimal": ([Decimal(each) for each in ("3", "0", "-2.5")], []),
    "items": ([["a", "b"], [""]], []),
    "list": ([["a", "b"], [""]], [[]]),
}
# What the written rows of a column may show, and the values that are left to try then.
FACTS: dict[str, dict[str, list[Any]]] = {
    "positive": {"int": [3, 1, 2], "float": [3, 1, 2], "signed": [3, 1, 2]},
    "filled": {"str": [each for each in POOLS["str"][0] if each]},
    "dated": {"str": DAYS},
}
LITERALS = {
    **{f"={each}": each for each in (2, 1, 0, -2, 2.0, 0.0, -2.0, 2.5, 0.1, math.nan, None, True, False)},
    "=str": DAYS[0],
    "=time": pd.Timestamp(DAYS[0]),
    "=span": pd.Timedelta("2D"),
    "=date": datetime.date(2021, 3, 4),
    "=Decimal": Decimal("2.5"),
}


def forms(holders: str, nulls: str = "") -> list[str]:
    return [f"{holder}/{null}" for holder in holders.split() for null in ["", *nulls.split()]]


COLUMNS = [
    *forms("int8/int int16/int int32/int int64/int bool/bool"),
    *forms("float64/int float64/signed float64/float float32/float", "NaN"),
    *forms("Int32/int Int64/int boolean/bool", "NA"),
    "boolean/unsure/",
    *forms("Float64/int Float64/float", "NA NaN"),
    *forms("object/bool object/str object/items object/list", "None NaN"),
    *forms("object/int object/float", "None NaN NA"),
    *forms("Int8/int Int16/int string/str", "NA"),
    *forms("object/bytes object/Decimal", "None"),
    *forms("object/date", "None NaT"),
    *forms("datetime64/time timedelta64/span", "NaT"),
    *"object//None object//NaN object//NA float64//NaN datetime64//NaT".split(),
]
COLUMNS += dict.fromkeys(f"{each.split('/')[0]}//" for each in COLUMNS)
SINGLES = [
    *forms("int/int float/int float/float bool/bool np.bool/bool str/str Decimal/Decimal Timedelta/span"),
    *forms("np.int32/int np.int64/int np.float32/float np.float64/int np.float64/float Timestamp/time"),
    *"float//NaN NoneType//None NAType//NA".split(),
]


def holding(holder: str, values: list[Any], labels: list[int]) -> Any:
    """A series of these values."""
    if holder == "Float64":
        numbers = np.array([0 if each is pd.NA else each for each in values], dtype=float)
        return pd.Series(pd.arrays.FloatingArray(numbers, np.array([each is pd.NA for each in values], bool)), labels)
    return pd.Series(values, pd.Index(labels, "int64"), holder.replace("e64", "e64[ns]").replace("a64", "a64[ns]"))


def single(holder: str, value: Any) -> Any:
    """A single value of this class."""
    if holder.startswith("np."):
        return np.dtype(holder[3:]).type(value)
    return float(value) if holder == "float" else value


def null_of(value: Any) -> str:
    if isinstance(value, (float, np.floating)):
        return "NaN" if math.isnan(value) else ""
    return next((name for name, null in NULLS.items() if value is null), "")


KINDS: list[tuple[Any, str]] = [
    ((bool, np.bool_), "bool"),
    ((int, np.integer), "int"),
    (str, "str"),
    (bytes, "bytes"),
    (datetime.datetime, "time"),
    (datetime.date, "date"),
    (datetime.timedelta, "span"),
    (Decimal, "Decimal"),
]


def kind_of(value: Any, holder: str) -> str:
    if isinstance(value, (float, np.floating)):
        if holder == "float64" and str(value) == "-0.0":
            return "signed"
        return "int" if holder.endswith("64") and float(value).is_integer() else "float"
    # Spark has no room for nanoseconds, and drops them or raises.
    if getattr(value, "nanosecond", 0) or getattr(value, "nanoseconds", 0):
        return "?"
    if isinstance(value, list):
        return "items" if value else "list"
    return next((kind for classes, kind in KINDS if isinstance(value, classes)), "?")


def meaning(value: Any) -> str:
    """A text that is equal for values that Spark would show alike, once they have the same type."""
    if null_of(value):
        return "null"
    kind = kind_of(value, "")
    if kind in ("int", "float"):
        return f"{float(value) + 0.0:.12g}"
    return f"{kind} {value}"


def forms_of(holder: str, values: list[Any]) -> set[str]:
    nulls = {null_of(each) for each in values} - {""}
    kinds = {kind_of(each, holder) for each in values if not null_of(each)}
    return {f"{holder}/{kind}/{null}" for kind in kinds or [""] for null in nulls or [""]}


def summed_up(found: Iterable[str], known: list[str]) -> list[str]:
    """Leaves out the forms that another one covers. One that has no row in the table becomes `?`."""
    all_found, kept = set(found), set()
    for form in all_found:
        holder, kind, null = form.split("/")
        wider = {"int": ["signed", "float"], "signed": ["float"], "items": ["list"]}.get(kind, [])
        has_values = any(each != form and each.split("/")[::2] == [holder, null] for each in all_found)
        if any(f"{holder}/{each}/{null}" in all_found for each in wider) or (null and not kind and has_values):
            continue
        similar = [each for each in known if each.split("/")[::2] == [holder, null]] if null and not kind else []
        kept.add(form if form in known else similar[0] if similar else "?")
    return sorted(kept)
