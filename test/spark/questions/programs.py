"""Whole programs. Each leaves the function to ask about in its global `f`.

The written ones are in ../programs/*.txt:

    === title | options
    the text of main.py
    --- other/file.py
    its text

Options: `bare` leaves out the usual imports, `koalas` runs it on Koalas instead of the Spark targets,
`function=NAME` gives the dotted name of `f`, and `expect=CODE` says that we must answer with that diagnostic.
Without `expect` we must give Spark's schema.
"""

from __future__ import annotations

import re
from pathlib import Path
from typing import Iterator, TypedDict

from questions.random_programs import random_programs

FUTURE = "from __future__ import annotations\n"
IMPORTS = "import os, vendor, numpy as np, pandas as pd, {library} as ps\nFLAG = os.environ.get('FLAG')\n"


class Program(TypedDict):
    set: str
    title: str
    files: dict[str, str]
    function: str
    expect: str | None


def with_imports(text: str, target: str) -> str:
    imports = IMPORTS.format(library="databricks.koalas" if target == "koalas" else "pyspark.pandas")
    return FUTURE + imports + text[len(FUTURE) :] if text.startswith(FUTURE) else imports + text


def split_files(text: str) -> dict[str, str]:
    parts = ["main.py", *re.split(r"^--- (.*)\n", text, flags=re.MULTILINE)]
    return dict(zip(parts[::2], parts[1::2]))


def written(target: str) -> Iterator[Program]:
    for path in sorted((Path(__file__).parents[1] / "programs").glob("*.txt")):
        for case in re.split(r"^=== ", path.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]:
            header, _, body = case.partition("\n")
            title, _, rest = header.partition(" | ")
            options = {name: value for name, _, value in (each.partition("=") for each in rest.split())}
            if ("koalas" in options) != (target == "koalas"):
                continue
            files = split_files(body)
            if "bare" not in options:
                files["main.py"] = with_imports(files["main.py"], target)
            yield {
                "set": "written",
                "title": f"{path.stem}: {title}",
                "files": files,
                "function": options.get("function", "f"),
                "expect": options.get("expect"),
            }


def programs(target: str) -> Iterator[Program]:
    yield from written(target)
    # These test Python's semantics, not the target's, so one target is enough.
    if target == "spark-4":
        for number, (text, function) in enumerate(random_programs(seed=1, count=1500)):
            files = {name: with_imports(each, target) for name, each in split_files(text).items()}
            yield {"set": "random", "title": str(number), "files": files, "function": function, "expect": None}
