"""Has Spark read schemas that we wrote, and prints what it made of each.

Usage, with the target's interpreter: read_back.py TARGET < JSON array of {ddl, json, python}
"""

from __future__ import annotations

import json
import sys
from typing import Any

from judge import Judge


def read_back(judge: Judge, written: dict[str, str]) -> dict[str, Any]:
    from_ddl = judge.parse_ddl(written["ddl"])
    from_json = judge.types._parse_datatype_json_string(judge.to_jvm(written["json"]).json())
    return {
        "fromDdl": from_ddl and from_ddl.json(),
        "fromPython": eval(written["python"], dict(vars(judge.types))).json(),
        **judge.formats(from_json),
    }


def main(target: str) -> None:
    schemas = json.load(sys.stdin.buffer)
    judge = Judge(target)
    print(json.dumps([read_back(judge, each) for each in schemas]))


if __name__ == "__main__":
    main(sys.argv[1])
