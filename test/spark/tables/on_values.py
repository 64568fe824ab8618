"""The operations of single values, as a function that is applied to each of them meets them.

An outcome is the class of the result, with that of a list's items after a slash. It is `raises` only for an
operation that the classes do not have.
"""

from __future__ import annotations

import datetime
import importlib
import math
from decimal import Decimal
from typing import Any, Callable

from tables import signatures
from tables.grid import RAISES, UNKNOWN, agreed, compiled, entry, operands


def samples() -> dict[str, list[Any]]:
    np, pd = map(importlib.import_module, ["numpy", "pandas"])
    times = [datetime.datetime(2021, 3, day, 4) for day in (3, 1)]
    spans = [datetime.timedelta(hours=hours) for hours in (3, 1)]
    return {
        "int": [3, 1],
        "float": [2.5, 1.0],
        "bool": [True, False],
        "str": ["3", "a b"],
        "bytes": [b"3", b"a b"],
        "Decimal": [Decimal("2.5"), Decimal(1)],
        "date": [time.date() for time in times],
        "datetime": times,
        "timedelta": spans,
        "Timestamp": list(map(pd.Timestamp, times)),
        "Timedelta": list(map(pd.Timedelta, spans)),
        "np.bool": [np.bool_(True), np.bool_(False)],
        **{f"np.{name}": list(map(getattr(np, name), [3, 1])) for name in ["int32", "int64", "float32", "float64"]},
    }


def class_of(value: Any) -> str:
    name = type(value).__name__
    if isinstance(value, list):
        return f"list/{agreed([class_of(each) for each in value] or ['str'])}"
    return f"np.{name.rstrip('_')}" if type(value).__module__ == "numpy" else name


def outcome(function: Callable[[Any, Any], Any], xs: list[Any], ys: list[Any]) -> str:
    found, lacks = [], True
    for x in xs:
        for y in ys:
            try:
                found.append(class_of(function(x, y)))
            except Exception as error:
                lacks &= isinstance(error, (TypeError, AttributeError))
    return agreed(found) if found else RAISES if lacks else UNKNOWN


def tables() -> dict[str, Any]:
    np, pd = map(importlib.import_module, ["numpy", "pandas"])
    values = samples()
    entries = {}
    for signature in signatures.VALUES:
        function = compiled(signature, math=math, np=np, pd=pd)
        cells = operands(signature, [*values], [])
        entries[signature] = entry([outcome(function, values[x], values.get(y, [None])) for x, y in cells])
    # Of a series' attributes, those that a single value has too.
    shared = [f"{kind}.{name}" for kind, (one, _) in values.items() for name in dir(pd.Series) if hasattr(one, name)]
    attributes = [name for name in shared if "._" not in name]
    attributes += [f"Series.{name}" for name in dir(pd.Series) if not name.startswith("_")]
    return {"values": {"columns": [*values], "literals": [], "attributes": attributes, "entries": entries}}
