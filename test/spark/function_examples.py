"""Prints a program for each example in the docstrings of the installed `pyspark.sql.functions`, as a line of JSON.

Usage, with the target's interpreter: function_examples.py TARGET
"""

from __future__ import annotations

import ast
import doctest
import importlib
import inspect
import json
import re
import sys
from typing import Iterator

import frames

# The examples run among the names of their module.
SETUP = "from pyspark.sql.functions import *\nfrom pyspark.sql import Window\n"
ACTIONS = {"show", "collect", "printSchema", "first", "head", "take", "toPandas", "dtypes", "schema"}


def shown_frame(node: ast.AST) -> ast.expr | None:
    """The frame whose rows or schema an expression shows."""
    while isinstance(node, (ast.Call, ast.Subscript, ast.Attribute)):
        if isinstance(node, ast.Attribute) and node.attr in ACTIONS:
            return node.value
        node = node.func if isinstance(node, ast.Call) else node.value
    return None


def programs(name: str, docstring: str) -> Iterator[str]:
    """Statements that only have an effect, such as changing a setting, are left out."""
    before = ""
    for example in doctest.DocTestParser().get_examples(docstring):
        try:
            statements = ast.parse(example.source).body
        except SyntaxError:
            continue
        for statement in statements:
            frame = shown_frame(statement.value) if isinstance(statement, ast.Expr) else None
            source = frame and f"{before}df = {ast.unparse(frame)}\n"
            # Some examples read files that the package does not have.
            if source and re.search(rf"\b{name}\(", source) and ".read." not in source:
                yield source
            if not isinstance(statement, ast.Expr) and not re.search(r"\.(?:conf|register|udtf)\b", example.source):
                before += ast.unparse(statement) + "\n"


def main(target: str) -> None:
    library = "databricks.koalas" if target == "koalas" else "pyspark.pandas"
    print(json.dumps({"imports": frames.IMPORTS.format(library=library)}))
    module = importlib.import_module("pyspark.sql.functions")
    for name, function in sorted(vars(module).items()):
        if inspect.isfunction(function) and function.__module__.startswith(module.__name__) and name[0] != "_":
            sources = [SETUP + each for each in programs(name, inspect.getdoc(function) or "")]
            print(json.dumps({"name": name, "sources": sources}))


if __name__ == "__main__":
    main(*sys.argv[1:])
