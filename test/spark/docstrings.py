"""Prints each hinted function in the docstring examples of the installed pandas-on-Spark, with Spark's answer.

Usage, with the target's interpreter: docstrings.py TARGET
"""

from __future__ import annotations

import ast
import contextlib
import doctest
import json
import sys
from pathlib import Path
from typing import Any, Iterator

import frames
from judge import Judge

IMPORTS = "import datetime, decimal, numpy as np, pandas as pd, pyspark.pandas as ps\nfrom typing import *\n"


def docstrings(folder: Path) -> Iterator[tuple[str, str]]:
    for path in sorted(folder.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, (ast.FunctionDef, ast.ClassDef)) and "->" in (ast.get_docstring(node) or ""):
                yield f"{path.name} {node.name}", ast.get_docstring(node) or ""


def hinted(judge: Judge, title: str, docstring: str) -> Iterator[dict[str, Any]]:
    """Each function comes with the statements before it, except for those that only show a value."""
    source = IMPORTS
    names: dict[str, Any] = {}
    frames.run(source, names)
    for example in doctest.DocTestParser().get_examples(docstring):
        for node in ast.parse(example.source).body:
            if isinstance(node, ast.Expr):
                continue
            text = f"{ast.unparse(node)}\n"
            answer: dict[str, Any] = {"error": True}
            with contextlib.suppress(Exception):
                frames.run(text, names)
                if isinstance(node, ast.FunctionDef):
                    kind, spark_type, index = judge.infer(names[node.name])
                    answer = {"kind": kind, "json": spark_type.json(), "index": index}
            source += text
            if isinstance(node, ast.FunctionDef) and node.returns:
                yield {"title": title, "source": source, "function": node.name, "answer": answer}


def main(target: str) -> None:
    judge = Judge(target)
    folder = Path(judge.library.__path__[0])
    print(json.dumps([each for title, text in docstrings(folder) for each in hinted(judge, title, text)]))


if __name__ == "__main__":
    main(sys.argv[1])
