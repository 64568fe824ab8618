"""Puts the questions about hints and programs to one target, and writes the records of each recording as JSON.

Usage, with the target's interpreter: ask.py TARGET OUTPUT
"""

from __future__ import annotations

import contextlib
import importlib
import io
import json
import os
import re
import sys
import tempfile
import traceback
import types
import typing
from pathlib import Path
from typing import Any, Iterator

import vendor
from judge import Judge, forget_cached_types
from questions.hints import hints
from questions.programs import Program, programs

CUSTOMARY_NAMES = """
import datetime, decimal, typing, numpy, pandas, numpy as np, numpy.typing as npt, pandas as pd
import {library} as ps, {library} as ks
from {library} import DataFrame, Series
from typing import Any, Dict, List, Optional, Tuple, Union
from pyspark.sql.types import ArrayType, LongType, StringType
"""

# Aliases that come and go with NumPy's release, and what we resolve them as where they are gone.
REMOVED_ALIASES = {
    "int": "int",
    "float": "float",
    "str": "str",
    "bool": "bool",
    "string_": "np.bytes_",
    "unicode_": "np.str_",
    "float_": "np.float64",
}

STAR_MODULES = """datetime decimal typing numpy numpy.typing pandas pyspark pyspark.sql pyspark.sql.functions
    pyspark.sql.types pyspark.sql.window"""


def hint_answers(judge: Judge) -> Iterator[dict[str, Any]]:
    names: dict[str, Any] = {}
    exec(CUSTOMARY_NAMES.format(library=judge.library_name), names)
    numpy = names["np"]
    gone = {name: eval(stand_in, names) for name, stand_in in REMOVED_ALIASES.items() if not hasattr(numpy, name)}

    def ask(hint: str) -> dict[str, Any]:
        forget_cached_types()
        scope = dict(names)
        try:
            exec(compile(f"def f() -> ({hint}): ...", "<hint>", "exec", dont_inherit=True), scope)
            kind, spark_type, index = judge.infer(scope["f"])
        except Exception as error:
            return {"error": type(error).__name__}
        return {"kind": kind, "index": index, **judge.formats(spark_type)}

    def ask_with_aliases_restored(hint: str) -> dict[str, Any]:
        vars(numpy).update(gone)
        answer = ask(hint)
        for name in gone:
            delattr(numpy, name)
        return {**answer, "removed": True}

    for group, hint in hints():
        answer = ask(hint)
        if "error" in answer and not gone.keys().isdisjoint(re.findall(r"\bnp\.(\w+)", hint)):
            answer = ask_with_aliases_restored(hint)
        yield {"set": group, "hint": hint, **answer}


def run_program(judge: Judge, folder: str, flag: str) -> list[dict[str, Any]]:
    """Spark's answer each time that the program hands it the function, and once the program has been imported."""
    answers: list[dict[str, Any]] = []

    def ask(function: Any) -> None:
        try:
            kind, spark_type, index = judge.infer(function)
            answers.append({"kind": kind, "json": spark_type.json(), "index": index})
        except Exception as error:
            answers.append({"error": type(error).__name__})

    vendor.ask = ask
    vendor.registered.clear()
    os.environ["FLAG"] = flag
    if not flag:
        del os.environ["FLAG"]
    forget_cached_types()
    loaded = set(sys.modules)
    sys.path.insert(0, folder)
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            ask(importlib.import_module("main").f)
    except Exception as error:
        lines = [frame.line or "" for frame in traceback.extract_tb(error.__traceback__)]
        in_hint = any("def f(" in line for line in lines)
        answers.append({"error" if in_hint else "crash": type(error).__name__})
    sys.path.remove(folder)
    for name in set(sys.modules) - loaded:
        if folder in repr(sys.modules[name]):
            del sys.modules[name]
    return answers


def program_answers(judge: Judge, program: Program) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in program["files"].items():
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        answers = run_program(judge, folder, "") + run_program(judge, folder, "1")
    return {**program, "answers": [each for at, each in enumerate(answers) if each not in answers[:at]]}


def star_names(module: str) -> list[str]:
    """What `from module import *` binds, with `=origin` where it passes on a module or a name of `typing`."""
    scope: dict[str, Any] = {}
    exec(f"from {module} import *", scope)
    names = []
    for name, value in scope.items():
        if isinstance(value, types.ModuleType) and value.__name__ != f"{module}.{name}":
            names.append(f"{name}={value.__name__}")
        elif module != "typing" and name in typing.__all__ and value is getattr(typing, name):
            names.append(f"{name}=typing.{name}")
        elif not name.startswith("__"):
            names.append(name)
    return sorted(names)


def main(target: str, output: str) -> None:
    sys.dont_write_bytecode = True
    judge = Judge(target)
    stars = {module: star_names(module) for module in STAR_MODULES.split()}
    stars["pyspark.pandas"] = star_names(judge.library_name)
    recordings = {
        "stars": [{"module": module, "names": names} for module, names in stars.items()],
        "hints": list(hint_answers(judge)),
        "programs": [program_answers(judge, program) for program in programs(target)],
    }
    Path(output).write_text(json.dumps(recordings))


if __name__ == "__main__":
    main(*sys.argv[1:])
