"""PySpark's API, as the installed package describes itself: its signatures, annotations and docstrings."""

from __future__ import annotations

import collections
import dataclasses
import importlib
import inspect
import re
from typing import Any

# How Python spells the special methods of a Column. `{0}` is the Column.
OPERATORS = {
    **{
        f"__{side}{name}__": f"({{1}} {symbol} {{0}})" if side else f"({{0}} {symbol} {{1}})"
        for name, symbol in zip("add sub mul truediv mod pow and or".split(), "+ - * / % ** & |".split())
        for side in ["", "r"]
    },
    **{
        f"__{name}__": f"({{0}} {symbol} {{1}})"
        for name, symbol in zip("eq ne lt le gt ge".split(), "== != < <= > >=".split())
    },
    "__neg__": "(-{0})",
    "__invert__": "(~{0})",
    "__getitem__": "{0}[{1}]",
}

# These need a folder, or leave something in the session that later programs would meet.
STATEFUL = {"checkpoint", "localCheckpoint", "cache", "persist", "observe", "java_method", "reflect", "try_reflect"}


@dataclasses.dataclass(frozen=True)
class Operation:
    """A function or method. `owner` and `gives` are the names of classes, and a function's owner is `F`."""

    owner: str
    name: str
    parameters: tuple[inspect.Parameter, ...]
    gives: str
    # The quoted texts in its docstring, among which are the values that its text parameters take.
    texts: tuple[str, ...]
    # How often PySpark's own examples use it, plus one.
    weight: int


def class_name(annotation: Any) -> str:
    """The last word of an annotation that is a class, a name in quotes or a forward reference."""
    text = getattr(annotation, "__forward_arg__", None) or getattr(annotation, "__name__", None) or str(annotation)
    return text.strip("'").rpartition(".")[2]


def operations() -> list[Operation]:
    """Every public function and method that gives a Column, a frame or a grouping."""
    sql = importlib.import_module("pyspark.sql")
    owners = {name: getattr(sql, name) for name in ["Column", "DataFrame", "GroupedData", "DataFrameNaFunctions"]}
    owners["F"] = importlib.import_module("pyspark.sql.functions")
    functions = [
        (owner, name, function)
        for owner, each in owners.items()
        for name, function in sorted(vars(each).items())
        if inspect.isfunction(function) and (name in OPERATORS if name[0] == "_" else name not in STATEFUL)
    ]
    examples = "\n".join(function.__doc__ or "" for _, _, function in functions)
    uses = collections.Counter(re.findall(r"(\w+)\(", examples))
    found = []
    for owner, name, function in functions:
        signature = inspect.signature(function)
        parameters = tuple(signature.parameters.values())[owner != "F" :]
        # Older releases make a Column's methods in a loop, with no annotations.
        gives = "Column" if owner == "Column" else class_name(signature.return_annotation)
        texts = tuple(sorted(set(re.findall(r"['\"]([\w$][\w :.%-]{0,20})['\"]", function.__doc__ or ""))))
        if gives in owners:
            found.append(Operation(owner, name, parameters, gives, texts, 1 + uses[name]))
    return found
