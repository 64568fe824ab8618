"""The kinds of argument that the table tells apart. Each has samples, and only what they agree on is kept."""

from __future__ import annotations

from typing import Any


def array(element: Any, has_nulls: bool) -> dict[str, Any]:
    return {"type": "array", "elementType": element, "containsNull": has_nulls}


def mapping(key: Any, value: Any, has_nulls: bool) -> dict[str, Any]:
    return {"type": "map", "keyType": key, "valueType": value, "valueContainsNull": has_nulls}


def struct(has_nulls: bool, **types: Any) -> dict[str, Any]:
    fields = [{"name": name, "type": each, "nullable": has_nulls, "metadata": {}} for name, each in types.items()]
    return {"type": "struct", "fields": fields}


PLAIN = "string integer double long byte short float binary boolean date timestamp timestamp_ntz variant void".split()

# The types of each kind of column, as Spark's JSON has them.
COLUMNS: dict[str, list[Any]] = {
    **{name: [name] for name in PLAIN},
    "decimal": ["decimal(2,1)", "decimal(20,5)", "decimal(38,18)", "decimal(10,0)"],
    "days": ["interval day"],
    "duration": ["interval day to second"],
    "clock": ["interval hour", "interval minute to second", "interval day to minute"],
    "months": ["interval year", "interval month", "interval year to month"],
    "calendar": ["interval"],
    "strings": [array("string", True), array("string", False)],
    "array": [array("long", False), array("double", True), array("date", True)],
    "nested": [array(struct(False, a="date"), True), array(array("integer", False), False)],
    "maps": [
        array(mapping("string", "long", False), False),
        array(struct(True, a=mapping("long", "date", True)), True),
    ],
    "map": [
        mapping("string", "string", True),
        mapping("integer", "long", False),
        mapping("date", array("long", False), True),
    ],
    "struct": [struct(False, a="long"), struct(True, b="string", c="date"), struct(True, d=array("integer", False))],
    "holder": [
        struct(False, a=mapping("string", "long", False)),
        struct(True, b=array(mapping("long", "date", True), True)),
    ],
}

# The samples of these stand for types of any shape, so that a function may take one that is not among them.
OPEN = "array nested maps map struct holder".split()

# Each kind of literal has the kind of its type, and its samples in SQL.
LITERALS: dict[str, tuple[str, list[str]]] = {
    "=null": ("void", ["NULL"]),
    "=string": ("string", ["'q7'", "'1'", "'yyyy-MM-dd'", "''"]),
    "=positive": ("integer", ["71", "1", "5", "20000"]),
    "=zero": ("integer", ["0"]),
    "=negative": ("integer", ["-72", "-1"]),
    "=long": ("long", ["7300000000", "-7400000000"]),
    "=fraction": ("double", ["0.075D", "0.95D"]),
    "=double": ("double", ["7.5D", "-0.5D", "0D", "1D"]),
    "=share": ("decimal", ["0.076", "0.9"]),
    "=boolean": ("boolean", ["true", "false"]),
}

FIELDS = """year years y yr yearofweek quarter qtr month months mon week weeks w day days d dayofweek dow dayofweek_iso
    dow_iso doy hour hours h minute minutes m min second seconds s sec"""

# The texts that mean something to a function. Each is a kind of its own there, in whatever case it is written.
WORDS = {
    **dict.fromkeys(["date_part", "datepart", "extract"], FIELDS),
    **dict.fromkeys(["to_binary", "try_to_binary"], "hex utf-8 utf8 base64"),
    "mask": "x n * #",
}
