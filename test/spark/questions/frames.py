"""Written programs that leave a frame, a series or a Spark type in `df`. They are in ../frame-programs/*.txt:

    === title | options
    the program, after the usual imports

With the option `each`, every line is a program, and what stands before a line of `---` goes before each.
A line can end in `#| options` of its own. The other options:

- `both`: asks twice, with `LIB` as `pd` and as `ps`.
- `only=TARGET,...`: the targets to ask, instead of all.
- `conf=KEY=VALUE`: a setting that the session starts with.
- `unknown`, or `unknown=TARGET,...`: we must say that we cannot tell. Otherwise we must agree with Spark.
- `says=TEXT`: where Spark raises, our message must have this in it.

`to_distributed(frame)` and `batches(frame)` stand for the method and the accessor that the targets name differently.
"""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any, Iterator

HELPERS = {
    "to_distributed": "def to_distributed(frame, **options):\n    return frame.{convert}(**options)\n",
    "batches": "def batches(frame):\n    return frame.{accessor}\n",
}


def options_in(text: str) -> dict[str, str]:
    return {name: value for name, _, value in (each.partition("=") for each in text.split())}


def cases_in(case: str) -> Iterator[tuple[str, str, dict[str, str]]]:
    header, _, body = case.partition("\n")
    title, _, rest = header.partition(" | ")
    options = options_in(rest)
    if "each" not in options:
        yield title, body, options
        return
    before, _, lines = body.rpartition("---\n")
    for line in lines.splitlines():
        program, _, own = line.partition("  #| ")
        yield f"{title}: {program} {own}", f"{before}{program}\n", {**options, **options_in(own)}


def cases() -> Iterator[tuple[str, str, dict[str, str]]]:
    for path in sorted((Path(__file__).parents[1] / "frame-programs").glob("*.txt")):
        for case in re.split(r"^=== ", path.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]:
            yield from ((f"{path.stem}: {title}", body, options) for title, body, options in cases_in(case))


def is_asked(options: dict[str, str], target: str) -> bool:
    return target in options.get("only", target).split(",")


def is_unknown(options: dict[str, str], target: str) -> bool:
    return "unknown" in options and target in (options["unknown"] or target).split(",")


def written_frames(target: str) -> Iterator[dict[str, Any]]:
    is_koalas = target == "koalas"
    names = {
        "convert": "to_koalas" if is_koalas else "pandas_api",
        "accessor": "koalas" if is_koalas else "pandas_on_spark",
    }
    for title, body, options in cases():
        if not is_asked(options, target):
            continue
        helpers = "".join(text.format(**names) for name, text in HELPERS.items() if f"{name}(" in body)
        source = helpers + body.replace("LIBRARY", "databricks.koalas" if is_koalas else "pyspark.pandas")
        for library in ["pd", "ps"] if "both" in options else [""]:
            yield {
                "set": "written",
                "title": f"{title} {library}".strip(),
                "source": source.replace("LIB.", f"{library}."),
                "conf": dict([options["conf"].split("=")]) if "conf" in options else {},
                "unknown": is_unknown(options, target),
                "says": options.get("says"),
            }
