"""Prints CPython's tree of Python files in the shape of src/parser/python/ast.ts.

Usage: trees.py FOLDER...   (one JSON line for each file that this interpreter accepts)
Runs on Python 3.8 and later.
"""

from __future__ import annotations

import ast
import io
import json
import re
import struct
import sys
import tokenize
import unicodedata
import warnings
from pathlib import Path
from typing import Any, Iterator

OPERATORS = dict(
    pair.split("=", 1)
    for pair in (
        "Add=+,Sub=-,Mult=*,Div=/,FloorDiv=//,Mod=%,Pow=**,MatMult=@,LShift=<<,RShift=>>,BitAnd=&,BitOr=|,"
        "BitXor=^,Not=not,USub=-,UAdd=+,Invert=~,And=and,Or=or,Lt=<,LtE=<=,Gt=>,GtE=>=,Eq===,NotEq=!=,"
        "In=in,NotIn=not in,Is=is,IsNot=is not"
    ).split(",")
)

# CPython's class: our kind (- for none), then our fields, as `ours=theirs` where the names differ.
SHAPES = {
    "Name": "Name id",
    "Attribute": "Attribute value name=attr",
    "Subscript": "Subscript value index=slice",
    "Slice": "Slice lower upper step",
    "ExtSlice": "Tuple items=dims",
    "Call": "Call callee=func args keywords",
    "Starred": "Starred value",
    "Tuple": "Tuple items=elts",
    "List": "List items=elts",
    "Set": "Set items=elts",
    "UnaryOp": "Unary operator=op operand",
    "BinOp": "Binary operator=op left right",
    "BoolOp": "Boolean operator=op operands=values",
    "IfExp": "Conditional test whenTrue=body whenFalse=orelse",
    "Lambda": "Lambda parameters=args body",
    "NamedExpr": "Named target value",
    "Await": "Await value",
    "Yield": "Yield value",
    "YieldFrom": "YieldFrom value",
    "ListComp": "Comprehension element=elt clauses=generators",
    "SetComp": "Comprehension element=elt clauses=generators",
    "GeneratorExp": "Comprehension element=elt clauses=generators",
    "DictComp": "Comprehension key element=value clauses=generators",
    "comprehension": "- target iterable=iter conditions=ifs",
    "keyword": "- name=arg value",
    "alias": "- name as=asname",
    "withitem": "- context=context_expr target=optional_vars",
    "ExceptHandler": "- type body",
    "match_case": "- guard body",
    "TypeVar": "- name bound default=default_value",
    "TypeVarTuple": "- name default=default_value",
    "ParamSpec": "- name default=default_value",
    "FunctionDef": "FunctionDef decorators=decorator_list typeParameters=type_params parameters=args returns body",
    "ClassDef": "ClassDef decorators=decorator_list typeParameters=type_params bases keywords body",
    "Expr": "Expression value",
    "Assign": "Assign targets value",
    "AugAssign": "AugAssign target operator=op value",
    "AnnAssign": "AnnAssign target annotation value",
    "TypeAlias": "TypeAlias name typeParameters=type_params value",
    "Delete": "Delete targets",
    "Return": "Return value",
    "For": "For target iterable=iter body otherwise=orelse",
    "While": "While test body otherwise=orelse",
    "With": "With items body",
    "Try": "Try body handlers otherwise=orelse finalizer=finalbody",
    "TryStar": "Try body handlers otherwise=orelse finalizer=finalbody",
    "Match": "Match subject cases",
    "Import": "Import names",
    "ImportFrom": "ImportFrom level names",
}
FORMS = {"ListComp": "list", "SetComp": "set", "DictComp": "dict", "GeneratorExp": "generator"}


class Converter:
    """Leaves out what it cannot vouch for: the comparison checks only the fields that it is given."""

    def __init__(self, text: str) -> None:
        self.lines = re.findall(r"[^\r\n]*(?:\r\n?|\n|$)", text)
        self.starts = [0]
        for line in self.lines:
            self.starts.append(self.starts[-1] + len(line.encode("utf-16-le")) // 2)
        # Spans are reliable from 3.9, and inside f-strings from 3.12.
        self.spans = sys.version_info >= (3, 9)

    def offset(self, line: int, column: int) -> int:
        before = self.lines[line - 1].encode()[:column].decode()
        return self.starts[line - 1] + len(before.encode("utf-16-le")) // 2

    def convert(self, node: Any) -> Any:
        if isinstance(node, list):
            return [self.convert(item) for item in node]
        if not isinstance(node, ast.AST):
            return node
        return self.node(node, type(node).__name__)

    def node(self, node: Any, name: str) -> Any:
        if name in OPERATORS:
            return OPERATORS[name]
        if name == "Index":
            return self.convert(node.value)
        if name == "arguments":
            return self.parameters(node)
        plain = name.replace("Async", "")
        kind, *fields = SHAPES.get(plain, plain).split()
        result: dict[str, Any] = {} if kind == "-" else {"kind": kind}
        for field in fields:
            ours, _, theirs = field.partition("=")
            if hasattr(node, theirs or ours):
                result[ours] = self.convert(getattr(node, theirs or ours))
        result.update(self.irregular(node, plain))
        if plain in ("FunctionDef", "For", "With"):
            result["async"] = plain != name
        if self.spans and isinstance(node, ast.expr):
            result["start"] = self.offset(node.lineno, node.col_offset)
            result["end"] = self.offset(node.end_lineno or 0, node.end_col_offset or 0)
        return result

    def irregular(self, node: Any, name: str) -> dict[str, Any]:
        if name in FORMS:
            return {"form": FORMS[name]}
        if name == "Constant":
            return constant(node.value)
        if name in ("JoinedStr", "TemplateStr"):
            return {"kind": "Interpolation", "template": name == "TemplateStr", "parts": self.parts(node)}
        if name == "Compare":
            rest = [list(pair) for pair in zip(node.ops, node.comparators)]
            return {"left": self.convert(node.left), "rest": self.convert(rest)}
        if name == "Dict":
            pairs = zip(self.convert(node.keys), self.convert(node.values))
            return {"entries": [{"key": key, "value": value} for key, value in pairs]}
        if name == "If":
            return self.branches(node)
        if name in ("Raise", "Assert"):
            return {"values": self.convert(list(ast.iter_child_nodes(node)))}
        if name in ("Global", "Nonlocal"):
            return {"names": [{"id": each} for each in node.names]}
        if name in ("FunctionDef", "ClassDef", "ExceptHandler"):
            return {"name": node.name and {"id": node.name}}
        if name == "ImportFrom":
            return {"module": node.module or ""}
        if name == "comprehension":
            return {"async": bool(node.is_async)}
        if name == "match_case":
            return {"pattern": {"captures": [{"id": each} for each in captures(node.pattern)]}}
        return {}

    def branches(self, node: Any) -> dict[str, Any]:
        branches = []
        while True:
            branches.append({"test": self.convert(node.test), "body": self.convert(node.body)})
            rest = node.orelse
            if not rest or not re.match(r"\s*elif\b", self.lines[rest[0].lineno - 1]):
                return {"branches": branches, "otherwise": self.convert(rest)}
            node = rest[0]

    def parts(self, node: Any) -> list[Any]:
        outer = self.spans
        self.spans = outer and sys.version_info >= (3, 12)
        parts: list[Any] = []
        for part in getattr(node, "values", [node]):
            if not isinstance(part, ast.Constant):
                conversion = chr(part.conversion) if part.conversion > 0 else None
                spec = part.format_spec and self.parts(part.format_spec)
                parts.append({"value": self.convert(part.value), "conversion": conversion, "spec": spec})
            elif parts and isinstance(parts[-1], str):
                parts[-1] += str(part.value)
            elif part.value:
                parts.append(part.value)
        self.spans = outer
        return parts

    def parameters(self, node: Any) -> list[dict[str, Any]]:
        ordered = [("positional", each) for each in node.posonlyargs] + [("either", each) for each in node.args]
        defaults = [None] * (len(ordered) - len(node.defaults)) + node.defaults
        ordered += [("rest", node.vararg), *(("keyword", each) for each in node.kwonlyargs)]
        ordered.append(("keywords", node.kwarg))
        defaults += [None, *node.kw_defaults, None]
        return [
            {
                "role": role,
                "name": each.arg,
                "annotation": self.convert(each.annotation),
                "default": self.convert(default),
            }
            for (role, each), default in zip(ordered, defaults)
            if each
        ]


def constant(value: object) -> dict[str, Any]:
    if value is ...:
        return {"kind": "Ellipsis"}
    if isinstance(value, bytes):
        return {"kind": "Bytes", "latin1": value.decode("latin1")}
    if isinstance(value, complex):
        return {"kind": "Imaginary", "value": {"float": struct.pack(">d", value.imag).hex()}}
    if isinstance(value, float):
        return {"value": {"float": struct.pack(">d", value).hex()}}
    if isinstance(value, int) and not isinstance(value, bool):
        return {"value": {"int": f"{value:x}"}}
    return {"value": value}


def captures(pattern: ast.AST) -> Iterator[str]:
    for child in ast.iter_child_nodes(pattern):
        yield from captures(child)
    name = getattr(pattern, "name", None) or getattr(pattern, "rest", None)
    if name:
        yield name


def character_names(text: str) -> dict[str, str]:
    found = {}
    for name in re.findall(r"\\N\{([^}]+)\}", text):
        try:
            found[name] = unicodedata.lookup(name)
        except (KeyError, UnicodeError):
            continue
    return found


def describe(text: str) -> dict[str, Any] | None:
    """The tree of a module, or None if this interpreter refuses it."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(text)
    except (SyntaxError, ValueError):
        return None
    return {"body": Converter(text).convert(tree.body), "names": character_names(text)}


def main(folders: list[str]) -> None:
    sys.setrecursionlimit(10_000)
    for folder in folders:
        for path in sorted(Path(folder).rglob("*.py")):
            if "site-packages" in path.relative_to(folder).parts:
                continue
            data = path.read_bytes()
            try:
                text = data.decode(tokenize.detect_encoding(io.BytesIO(data).readline)[0])
            except (SyntaxError, UnicodeError):
                continue
            described = describe(text)
            if described:
                print(json.dumps({"path": str(path), **described}))


if __name__ == "__main__":
    main(sys.argv[1:])
