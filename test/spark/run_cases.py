"""Runs the checker's cases, and prints the DDL that Spark gives for each function and variable in question.

Usage, with the target's interpreter: run_cases.py TARGET, with a JSON list of cases on stdin.
"""

from __future__ import annotations

import ast
import contextlib
import json
import sys
import tempfile
import types
from pathlib import Path
from typing import Any, Iterator

import frames
from judge import Judge, forget_cached_types


@contextlib.contextmanager
def importable(modules: dict[str, str]) -> Iterator[None]:
    with tempfile.TemporaryDirectory() as folder:
        for name, text in modules.items():
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        loaded = set(sys.modules)
        sys.path.insert(0, folder)
        try:
            yield
        finally:
            for name in [name for name in set(sys.modules) - loaded if folder in repr(sys.modules[name])]:
                del sys.modules[name]
            sys.path.remove(folder)


def run_module(path: str, text: str) -> tuple[dict[str, Any], dict[int, Any]]:
    """The module's globals, and the functions that it defined by the line of their `def`, nested ones included."""
    functions: dict[int, Any] = {}

    def keep(line: int, function: Any) -> Any:
        functions[line] = function
        return function

    tree = ast.parse(text)
    for node in ast.walk(tree):
        if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)):
            node.decorator_list.append(ast.parse(f"lambda f: __keep__({node.lineno}, f)", mode="eval").body)
    module = types.ModuleType("__main__")
    vars(module).update(__keep__=keep, __package__=".".join(Path(path).parent.parts))
    exec(compile(tree, path, "exec", dont_inherit=True), vars(module))
    return vars(module), functions


def ddl_of(judge: Judge, case: dict[str, Any], question: dict[str, Any]) -> str:
    forget_cached_types()
    with frames.fresh_module(judge, case["conf"], False), importable(case["modules"]):
        try:
            names, functions = run_module(question["path"], case["modules"][question["path"]])
            if question["of"] == "variable":
                described = frames.describe(judge, names[question["name"]])
                if "error" in described:
                    return f"raises {described['error']}"
                spark_type = judge.types._parse_datatype_json_string(described["json"])
            elif question["line"] in functions:
                _, spark_type, _ = judge.infer(functions[question["line"]])
            else:
                return "the case never reaches this `def`"
            return str(judge.formats(spark_type)["ddl"])
        except Exception as error:
            return f"raises {type(error).__name__}: {error}"


def main(target: str) -> None:
    judge = Judge(target)
    cases = json.load(sys.stdin.buffer)
    print(json.dumps([[ddl_of(judge, case, question) for question in case["questions"]] for case in cases]))


if __name__ == "__main__":
    main(sys.argv[1])
