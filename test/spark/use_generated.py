"""Hands the constants of a generated module to Spark, and prints the schemas and rows that come of it.

Usage, with the target's interpreter: use_generated.py TARGET FOLDER < JSON array of the constants' prefixes
FOLDER holds job.py, whose function `every` returns one row, and job_schemas.py.
"""

from __future__ import annotations

import importlib
import json
import os
import sys
from typing import Any

from judge import Judge


def outcome(frame: Any) -> dict[str, Any]:
    return {"json": frame.schema.json(), "rows": frame.toJSON().collect()}


def main(target: str, folder: str) -> None:
    prefixes = json.load(sys.stdin.buffer)
    sys.path.insert(0, folder)
    os.environ["PYTHONPATH"] = folder
    judge = Judge(target)
    job, constants = importlib.import_module("job"), vars(importlib.import_module("job_schemas"))
    source = judge.session.range(1)
    uses = []
    for schema in (constants["EVERY_SCHEMA"], constants["EVERY_DDL"]):
        applied = source.groupBy("id").applyInPandas(job.every, schema=schema)
        mapped = source.mapInPandas(lambda batches: map(job.every, batches), schema=schema)
        read = judge.session.read.schema(schema).json(applied.toJSON())
        uses += [outcome(applied), outcome(mapped), outcome(read)]
    pairs = [(constants[f"{prefix}_SCHEMA"], judge.parse_ddl(constants[f"{prefix}_DDL"])) for prefix in prefixes]
    schemas = [[each.json() for each in pair] for pair in pairs]
    print(json.dumps({"hint": judge.infer(job.every)[1].json(), "uses": uses, "schemas": schemas}))


if __name__ == "__main__":
    main(*sys.argv[1:])
