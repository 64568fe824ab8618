"""Finds the call in SQL that a function of PySpark, or a method of a Column, makes.

An entry has the `parameters`, where `?` marks one that None leaves out, and a form for each set of them that a call can
give. A form is the function's name, after `distinct ` or `unprinted ` where that applies, and then its arguments. An
argument is a parameter's number with a letter for each class that it takes, or `=` and a constant as JSON.

    c  a Column        n  a str, as a column's name    s  a str       b  a bool     o  any other literal
    i  an int          d  an int, as a double          w  an int, as a long         f  a float
    l  a list, in place of all the arguments that `*` collects
"""

from __future__ import annotations

import datetime
import importlib
import inspect
import json
from itertools import combinations
from typing import Any, Callable, Sequence

HINTS = {"Column": "c", "str": "s", "float": "f", "int": "i", "bool": "b"}
OPERATORS = "add sub mul truediv mod pow rpow and or eq lt le gt ge neg invert".split()


def public_functions() -> dict[str, Callable[..., Any]]:
    """Keyed as `F.upper` and `Column.isNull`."""
    functions = importlib.import_module("pyspark.sql.functions")
    column = type(functions.col("a"))
    found = {
        f"F.{name}": each
        for name, each in vars(functions).items()
        if inspect.isfunction(each) and each.__module__.startswith(functions.__name__) and name[0] != "_"
    }
    methods = [name for name in dir(column) if name[0] != "_" or name.strip("_") in OPERATORS]
    return {**found, **{f"Column.{name}": getattr(column, name) for name in methods}}


def marker(letter: str, at: int) -> tuple[Any, dict[str, str]]:
    """A value of a class that can be told from the other arguments, and a letter for each thing that it may become."""
    if letter == "c":
        return importlib.import_module("pyspark.sql.functions").col(f"q{at}"), {f"column q{at}": "c"}
    number = 71 + at
    markers: dict[str, tuple[Any, dict[str, str]]] = {
        "s": (f"q{at}", {f"column q{at}": "n", f"string q{at}": "s"}),
        "i": (number, {f"integer {number}": "i", f"double {number}.0": "d", f"long {number}": "w"}),
        "f": (number / 1000, {f"double {number / 1000}": "f"}),
        "b": (True, {"boolean true": "b"}),
        "o": (datetime.date(1970, 1, 1) + datetime.timedelta(number), {f"date {number}": "o"}),
    }
    return markers[letter]


def constant(argument: str) -> str | None:
    kind, _, text = argument.partition(" ")
    if kind in ("integer", "boolean", "double", "void"):
        return f"={text}"
    return f"={json.dumps(text)}" if kind == "string" else None


class Caller:
    def __init__(self, probe: Any, key: str, function: Callable[..., Any]) -> None:
        self.probe, self.function, self.name = probe, function, key.partition(".")[2].lower()
        self.parameters = [
            each for each in inspect.signature(function).parameters.values() if each.kind != each.VAR_KEYWORD
        ]
        self.rest = next((at for at, each in enumerate(self.parameters) if each.kind == each.VAR_POSITIONAL), None)

    def forms(self, classes: dict[int, str], as_list: bool = False) -> list[list[str]]:
        """The forms that fit one call. The parameter with `*` is given two arguments."""
        args, keywords = [], {}
        meanings: dict[str, str] = {}
        for at, letter in classes.items():
            value, becomes = marker(letter, at)
            meanings.update({text: f"{at}{each}" for text, each in becomes.items()})
            if at == self.rest:
                second, becomes = marker(letter, at + 10)
                meanings.update(dict.fromkeys(becomes, "second"))
                args += [[value, second]] if as_list else [value, second]
            elif at == len(args) and self.parameters[at].kind != inspect.Parameter.KEYWORD_ONLY:
                args.append(value)
            else:
                keywords[self.parameters[at].name] = value
        try:
            lines = self.probe.callsFor(self.function(*args, **keywords)._jc, self.name).splitlines()
        except Exception:
            return []
        found = []
        for name, is_distinct, prints_alike, *given in (line.split("\t") for line in lines):
            parts = [meanings.get(each) or constant(each) or "" for each in given]
            if self.rest in classes and (parts[-1:] != ["second"] or not parts[-2].startswith(str(self.rest))):
                continue
            parts = [each for each in parts if each != "second"]
            if all(parts) and sorted(each[0] for each in parts if each[0] != "=") == sorted(map(str, classes)):
                found.append(
                    ["distinct " * (is_distinct == "true") + "unprinted " * (prints_alike != "true") + name, *parts]
                )
        return sorted(found, key=lambda form: ("unprinted " in form[0], form[0] != self.name))

    def form(self, given: Sequence[int]) -> list[str] | None:
        def hinted(at: int) -> list[str]:
            letters = [letter for hint, letter in HINTS.items() if hint in str(self.parameters[at].annotation)]
            return list(dict.fromkeys([*letters, "c", "i", "s"]))

        likely = {at: hinted(at)[0] for at in given}
        tries = [likely, *({**likely, at: letter} for at in given for letter in hinted(at)[1:])]
        base, found = next(((each, forms[0]) for each in tries for forms in [self.forms(each)] if forms), ({}, None))
        if found is None:
            return None
        shape = [each.rstrip("cnsbodwfi") if each[0].isdigit() else each for each in found]
        result = list(shape)
        for at in given:
            place = shape.index(str(at))
            for letter in "csifbo" if at > 0 or self.parameters[0].name != "self" else "c":
                for other in self.forms({**base, at: letter}):
                    if other[:place] + other[place + 1 :] == found[:place] + found[place + 1 :]:
                        result[place] += other[place][1:]
                        break
            if at == self.rest and found in self.forms(base, as_list=True):
                result[place] += "l"
        return result

    def entry(self) -> dict[str, Any] | None:
        optional = [at for at, each in enumerate(self.parameters) if each.default is not each.empty]
        required = [at for at in range(len(self.parameters)) if at not in optional]
        if len(self.parameters) > 10:
            return None
        choices = [list(each) for size in range(len(optional) + 1) for each in combinations(optional, size)]
        if len(optional) > 3:
            choices = [each for each in choices if len(each) == 1 or each == optional[: len(each)]]
        forms = [form for form in (self.form(sorted(required + each)) for each in choices) if form]

        def written(each: inspect.Parameter) -> str:
            return "*" * (each.kind == each.VAR_POSITIONAL) + each.name + "?" * (each.default is None)

        return {"parameters": " ".join(map(written, self.parameters)), "forms": forms} if forms else None
