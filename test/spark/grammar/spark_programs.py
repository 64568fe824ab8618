"""Programs over Spark frames. Each argument is written from the annotation of its parameter.

A program draws on a few operations only, picked from the whole API, and often on columns and literals of one kind.
Nesting those few reaches corners that an even mix of all would seldom meet.
"""

from __future__ import annotations

import collections.abc
import functools
import inspect
import random
import re
import typing
from typing import Any

from grammar.spark_api import OPERATORS, Operation, class_name, operations
from grammar.spark_data import LITERALS, NAMES, Type, base_frame, quoted, random_struct, random_type

BASE_FRAMES = 400
SQL_LITERALS = "1 -1 100 3000000000 1.50 0.05 1e3 2L 1.5D 'a' '1' true null date'2024-01-02'".split()
SQL_OPERATORS = "= == <> != < >= <=> + - * / % || and or".split()
# What the annotations of PySpark's own stand for.
ALIASES = {
    "ColumnOrName": ["Column", "Column", "name"],
    "ColumnOrName_": ["Column", "name"],
    "ColumnOrNameOrOrdinal": ["Column", "Column", "name", "name", "int"],
    "LiteralType": ["int", "int", "float", "bool", "literal text"],
    "PrimitiveType": ["int", "float", "bool", "literal text"],
    "OptionalPrimitiveType": ["PrimitiveType", "NoneType"],
    "DataTypeOrString": ["DataType", "DDL"],
    "Any": ["Column", "Column", "LiteralType", "LiteralType", "DecimalLiteral", "DateTimeLiteral", "NoneType", "other"],
    "_empty": ["Any"],
}
LITERAL_ANNOTATIONS = ["LiteralType", "DecimalLiteral", "DateTimeLiteral"]
# The literals that go with the columns of a kind.
KINDRED_LITERALS = {
    "number": ["int", "int", "float", "DecimalLiteral"],
    "text": ["literal text"],
    "time": ["DateTimeLiteral", "literal text", "int"],
    "truth": ["bool"],
}
# What a parameter holds, by its name, where its annotation says only `str` or `Any`.
MEANINGS = [
    (r"dataType|schema", "DDL"),
    (r"expr|condition|str", "SQL"),
    (r"alias|new|colName|fieldName|indexColName", "new name"),
    (r"col\d?|cols\w*|\w*Name|\w*Names|\w*_col|existing|subset|on|value", "name"),
    (r"k|key|name", "key"),
]


class NoWay(Exception):
    """The grammar cannot write a value for an annotation."""


@functools.lru_cache(maxsize=None)
def api(owner: str, gives: str = "") -> list[Operation]:
    return [each for each in every_operation() if each.owner == owner and gives in ("", each.gives)]


every_operation = functools.lru_cache(maxsize=None)(operations)


def without_lists(annotation: Any) -> Any:
    """A list or dict can stand for a variable number of arguments only where it is the sole one."""
    if typing.get_origin(annotation) is not typing.Union:
        return annotation
    return typing.Union[tuple(each for each in typing.get_args(annotation) if not typing.get_origin(each))]


class Writer:
    def __init__(self, rng: random.Random, base: Type) -> None:
        self.rng = rng
        self.columns = [path[0] for path, _ in base.paths if len(path) == 1]
        kind = rng.choice(base.paths)[1] if rng.random() < 0.7 else None
        self.literals = KINDRED_LITERALS.get(kind or "")
        paths = [path for path, each in base.paths if kind in (None, each)]
        self.paths = rng.sample(paths, min(len(paths), rng.randint(1, 4)))
        self.qualifiers: list[str] = []
        self.made: list[str] = []
        self.depth = 0
        # The expressions in the statement that is being written, at any depth.
        self.given: list[str] = []
        self.bias = rng.choice([0, 0.6, 1, 1.2])
        operators = [each for each in api("Column") if each.name in OPERATORS]
        methods = [each for each in api("Column") if each.name not in OPERATORS]
        groups = rng.choices([operators, methods, api("F", "Column")], [2, 3, 4], k=rng.randint(1, 5))
        self.chosen = [self.pick(group) for group in groups]

    def pick(self, group: list[Operation]) -> Operation:
        """The operations that PySpark's examples use most are picked more often, by a bias that varies."""
        return self.rng.choices(group, [each.weight**self.bias for each in group])[0]

    def path(self) -> list[str]:
        rng = self.rng
        path = rng.choice(self.paths)
        path = [name.swapcase() for name in path] if rng.random() < 0.08 else path
        return [rng.choice(self.qualifiers), *path] if self.qualifiers and rng.random() < 0.5 else path

    def name(self) -> str:
        path = [quoted(name) for name in self.path()]
        name = ".".join([*path[: self.rng.randint(0, len(path))], "*"] if self.rng.random() < 0.05 else path)
        self.given.append(f"F.col({name!r})")
        return name

    def leaf(self) -> str:
        rng = self.rng
        kind = rng.choice(["col"] * 4 + ["item", "members", "members", "lit", "lit"])
        if kind == "lit":
            return f"F.lit({self.value(rng.choice([*(self.literals or ['LiteralType']) * 3, 'Any']), 0)})"
        if kind != "members":
            return rng.choice(["F.col({!r})"] if kind == "col" else ["df[{!r}]", "base[{!r}]"]).format(self.name())
        first, *rest = self.path()
        text = f"df.{first}" if first.isidentifier() and rng.random() < 0.5 else f"F.col({quoted(first)!r})"
        forms = [".getField({!r})", ".getItem({!r})", "[{!r}]", ".{}"]
        return text + "".join(rng.choice(forms[: 3 + name.isidentifier()]).format(name) for name in rest)

    def column(self, depth: int) -> str:
        rng = self.rng
        if depth <= 0 or (depth < self.depth and rng.random() < 0.2):
            text = self.leaf()
        else:
            operation = rng.choice(self.chosen)
            receiver = "F" if operation.owner == "F" else self.column(depth - 1)
            if operation.name in ("when", "otherwise") and operation.owner != "F":
                receiver = f"F.when({receiver}.isNull(), {self.value('Any', depth - 1)})"
            text = self.call(receiver, operation, depth - 1)
        self.given.append(text)
        return f"{text}.alias({self.value('new name', 0)})" if rng.random() < 0.12 else text

    def sql(self, depth: int) -> str:
        rng = self.rng
        kind = rng.choice(["name", "name", "literal"] + ["cast", "operator", "call"] * (depth > 0))
        if kind == "cast":
            return f"{rng.choice(['cast', 'CAST', 'try_cast'])}({self.sql(depth - 1)} as {random_type(rng, 0).ddl})"
        if kind == "operator":
            return f"{self.sql(depth - 1)} {rng.choice(SQL_OPERATORS)} {self.sql(depth - 1)}"
        if kind == "call":
            function = self.pick(api("F", "Column"))
            return f"{function.name}({', '.join(self.sql(depth - 1) for _ in function.parameters[:2])})"
        return self.name() if kind == "name" else rng.choice(SQL_LITERALS)

    def value(self, kind: str, depth: int) -> str:
        """The source of a value of the class, or of the kind of text, with this name."""
        rng = self.rng
        if kind in ALIASES:
            return self.value(rng.choice(ALIASES[kind]), depth)
        if kind in LITERALS or kind == "literal text":
            return rng.choice(LITERALS.get(kind, LITERALS["str"]))
        if kind == "new name":
            self.made.append(rng.choice(NAMES))
            return repr(self.made[-1])
        if kind == "SQL":
            text = self.sql(rng.randint(0, 2))
            self.given.append(f"F.expr({text!r})")
            return repr(f"{text} as {quoted(rng.choice(NAMES))}" if rng.random() < 0.3 else text)
        writers = {
            "Column": lambda: self.column(depth),
            "name": lambda: repr(self.name()),
            "key": lambda: rng.choice([repr(rng.choice(self.paths)[-1]), "'a'", "0", "1", "F.lit('a')"]),
            "DDL": lambda: repr(random_type(rng, rng.choice([0, 0, 0, 2])).ddl),
            "DataType": lambda: random_type(rng, rng.choice([0, 0, 0, 2])).python,
            "StructType": lambda: random_struct(rng, 2, 1).python,
            "DataFrame": lambda: rng.choice(["df", "base", "base.alias('o')", "df.limit(1)"]),
            "WindowSpec": lambda: f"Window.partitionBy({self.name()!r}).orderBy({self.name()!r})",
        }
        if kind not in writers:
            raise NoWay(kind)
        return writers[kind]()

    def argument(self, annotation: Any, parameter: str, operation: Operation, depth: int) -> str:
        rng = self.rng
        origin, parts = typing.get_origin(annotation), typing.get_args(annotation)

        def of(part: Any) -> str:
            return self.argument(part, parameter, operation, depth)

        if origin is typing.Union:
            # A union lists the usual case first.
            return of(rng.choices(parts, [3 if class_name(each) == "Column" else 1 for each in parts])[0])
        if origin in (list, tuple, collections.abc.Sequence):
            return f"[{', '.join(of(parts[0]) for _ in range(rng.randint(1, 2)))}]"
        if origin in (dict, collections.abc.Mapping):
            keys = [self.value("name" if rng.random() < 0.7 else "new name", 0) for _ in range(rng.randint(1, 2))]
            return f"{{{', '.join(f'{key}: {of(parts[1])}' for key in keys)}}}"
        if origin is collections.abc.Callable and isinstance(parts[0], list):
            return f"lambda {', '.join('xyz'[: len(parts[0])])}: {rng.choice(['x', 'x.isNull()', self.column(1)])}"
        kind = class_name(annotation)
        if kind in LITERAL_ANNOTATIONS and self.literals and rng.random() < 0.85:
            return self.value(rng.choice(self.literals), depth)
        meaning = next((each for pattern, each in MEANINGS if re.fullmatch(pattern, parameter)), None)
        if kind == "str" and not meaning:
            return repr(rng.choice(operation.texts or ["a"]))
        return self.value(meaning if meaning and (kind == "str" or meaning == "key") else kind, depth)

    def call(self, receiver: str, operation: Operation, depth: int) -> str:
        rng = self.rng
        arguments, by_position = [], True
        for parameter in operation.parameters:
            is_optional = parameter.default is not inspect.Parameter.empty
            if parameter.kind is parameter.VAR_KEYWORD or (is_optional and rng.random() < 0.55):
                by_position = False
                continue
            by_position &= parameter.kind is not parameter.KEYWORD_ONLY
            count = rng.choice([1, 1, 2, 2, 3]) if parameter.kind is parameter.VAR_POSITIONAL else 1
            # These take one name for each column that they are given, which their signatures cannot say.
            count = {"alias": 1, "name": 1, "withColumns": 1, "toDF": len(self.columns)}.get(operation.name, count)
            name = "new" if operation.name == "toDF" else parameter.name
            annotation = parameter.annotation if count == 1 else without_lists(parameter.annotation)
            for _ in range(count):
                text = self.argument(annotation, name, operation, depth)
                arguments.append(text if by_position else f"{parameter.name}={text}")
        if operation.name == "alias" and rng.random() < 0.1 and operation.owner == "Column":
            arguments.append("metadata={'unit': 'm'}")
        if operation.name in OPERATORS:
            return OPERATORS[operation.name].format(receiver, *arguments)
        return f"{receiver}.{operation.name}({', '.join(arguments)})"

    def statement(self, is_last: bool) -> str:
        """The last statement mostly shows one expression, so that no unknown column beside it hides a wrong one."""
        rng = self.rng
        self.given, self.made = [], []
        depth = self.depth = int(rng.expovariate(0.6)) + is_last
        frame_methods = api("DataFrame", "DataFrame") + api("DataFrame", "GroupedData")
        operation = self.pick(frame_methods if rng.random() < 0.93 else api("DataFrameNaFunctions"))
        if rng.random() < (0.95 if is_last else 0.2):
            column = self.value("Column", depth)
            name = self.value("new name", 0)
            self.paths = [*self.paths, [self.made[-1]]]
            forms = ["select({1})", "select({1})", "select('*', {1}.alias({0}))", "withColumn({0}, {1})"]
            return f"df = df.{rng.choice(forms).format(name, column)}\n"
        text = self.call("df" if operation.owner == "DataFrame" else "df.na", operation, depth)
        while operation.gives == "GroupedData":
            operation = self.pick(api("GroupedData"))
            text = self.call(text, operation, depth)
        if operation.name == "alias":
            self.qualifiers = self.made
        else:
            self.paths = self.paths + [[name] for name in self.made[-2:]]
        return f"df = {text}\n"


def shown(expression: str) -> str:
    return expression if expression.endswith(("*')", "*']")) else f"{expression}.alias('probe')"


def program(seed: str, number: int) -> dict[str, Any]:
    """Each of the `probes` is a start of the program that shows one expression of the statement after it."""
    rng = random.Random(f"{seed} {number}")
    setup, base = base_frame(random.Random(f"{seed} base {rng.randrange(BASE_FRAMES)}"))
    while True:
        writer = Writer(rng, base)
        source, probes = "df = base\n", []
        try:
            for left in reversed(range(rng.choice([1, 1, 1, 2, 2, 3, 4]))):
                statement = writer.statement(left == 0)
                probes += [
                    source,
                    *(f"{source}df = df.select({shown(each)})\n" for each in dict.fromkeys(writer.given)),
                ]
                source += statement
        except (NoWay, RecursionError):
            continue
        if rng.random() < 0.04:
            probes.append(source)
            source += "df = df.toPandas()\n"
        return {"setup": f"from pyspark.sql import Window\n{setup}", "source": source, "probes": probes}
