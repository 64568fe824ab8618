"""The three frames that a job or a query reads. They share some names, with types that may differ."""

from __future__ import annotations

import random

from grammar.query_expressions import Column

TYPES = {
    "number": "tinyint smallint int int bigint float double decimal(7,2) decimal(12,4) decimal(38,10)".split(),
    "text": ["string"],
    "time": ["date", "timestamp"],
    "truth": ["boolean"],
    "array": ["array<string>", "array<int>"],
    "map": ["map<string,int>"],
    "struct": ["struct<a:int not null,b:string>"],
}
SHARED = [("k", "number"), ("code", "text"), ("day", "time"), ("v", "number")]
KINDS = ["number"] * 6 + ["text"] * 3 + ["time", "time", "truth", "array", "array", "map", "struct"]


def tables(rng: random.Random) -> tuple[str, dict[str, list[Column]]]:
    """The code that makes the frames and their views, and the columns of each."""
    setup, found = "from pyspark.sql import Window\n", {}
    for name in ["t", "u", "w"]:
        own = [(f"{name}{number}", rng.choice(KINDS)) for number in range(rng.randint(1, 4))]
        pairs = [SHARED[0], *rng.sample(SHARED[1:], rng.randint(0, 2)), *own]
        rng.shuffle(pairs)
        notes = ["", "", "", " not null", " not null", " comment 'c'"]
        ddl = ", ".join(f"{column} {rng.choice(TYPES[kind])}{rng.choice(notes)}" for column, kind in pairs)
        setup += f"{name} = spark.createDataFrame([], {ddl!r})\n"
        found[name] = [Column(column, kind) for column, kind in pairs]
    return setup, found
