"""Stands for an installed package in the programs that we ask about: code that hint2schema cannot read."""

from __future__ import annotations

import contextlib
from typing import Any, Callable, TypeVar

T = TypeVar("T")

__all__ = ["KIND"]

KIND = str
registered: list[Callable[[], object]] = []
# The harness replaces this, to record what Spark makes of a function at that moment.
ask: Callable[[Any], object] = id


def same(value: T) -> T:
    return value


def grow(names: list[str]) -> None:
    names.append("grown")


def call(function: Callable[[], object]) -> None:
    function()


def register(function: Callable[[], object]) -> Callable[[], object]:
    registered.append(function)
    return function


def run_registered() -> None:
    for function in list(registered):
        function()


def fail_if(condition: object) -> None:
    if condition:
        raise ValueError


def quiet() -> contextlib.suppress:
    return contextlib.suppress(ValueError)


def stamp(frame: Any) -> None:
    """Changes a pandas or pandas-on-Spark frame in place."""
    frame["stamped"] = 1


def blank(values: Any) -> None:
    """Writes a null into a pandas series or a NumPy array."""
    values[0] = float("nan")


def use_local_times(session: Any) -> None:
    session.conf.set("spark.sql.timestampType", "TIMESTAMP_NTZ")
