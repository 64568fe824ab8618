"""Measures the column operations of one target, and writes them as JSON.

Usage, with the target's interpreter: measure.py TARGET OUTPUT GROUP...
"""

from __future__ import annotations

import importlib
import json
import sys
from pathlib import Path
from typing import Any, Callable

from judge import Judge
from tables import on_groups, on_pandas, on_returns, on_spark, on_values


def public(owner: type) -> list[str]:
    return [name for name in dir(owner) if not name.startswith("_")]


def attributes(judge: Judge) -> dict[str, list[str]]:
    """The public names of each library's frames, which hide the columns of the same names."""
    missing = importlib.import_module(f"{judge.library_name}.missing.frame")
    frame = judge.session.range(1)
    owners = {
        "pandas": [importlib.import_module("pandas").DataFrame],
        "pandas-on-spark": [
            judge.library.DataFrame,
            *(each for name, each in vars(missing).items() if "Missing" in name),
        ],
        "spark": [type(frame)],
    }
    names = {library: sorted({name for owner in each for name in public(owner)}) for library, each in owners.items()}
    names["spark"] += [f"Column.{name}" for name in public(type(frame.id))]
    return names


def main(target: str, output: str, *groups: str) -> None:
    judge = Judge(target)
    measures: dict[str, Callable[[], dict[str, Any]]] = {
        "pandas": on_pandas.tables,
        "values": on_values.tables,
        "groups": lambda: on_groups.tables(judge),
        "returns": lambda: on_returns.tables(judge),
        "spark": lambda: on_spark.tables(judge),
    }
    tables = {name: table for group in groups for name, table in measures[group]().items()}
    for library, names in attributes(judge).items():
        if library in tables:
            tables[library]["attributes"] = names
    Path(output).write_text(json.dumps(tables))


if __name__ == "__main__":
    main(*sys.argv[1:])
