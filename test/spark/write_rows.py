"""Prints, for each query, its schema and its rows: as Spark writes them to a JSON file, and as an Arrow stream.

Usage, with the interpreter of spark-4: write_rows.py < JSON array of SQL queries
"""

from __future__ import annotations

import base64
import importlib
import json
import sys
import tempfile
from pathlib import Path
from typing import Any

from judge import Judge


def json_lines(frame: Any) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        frame.write.mode("overwrite").json(folder)
        return [line for path in sorted(Path(folder).glob("*.json")) for line in path.read_text("utf-8").splitlines()]


def arrow_stream(frame: Any) -> str | None:
    arrow = importlib.import_module("pyarrow")
    try:
        table = frame.toArrow()
    except Exception:
        return None
    sink = arrow.BufferOutputStream()
    with arrow.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return base64.b64encode(sink.getvalue().to_pybytes()).decode()


def main() -> None:
    queries = json.load(sys.stdin.buffer)
    session = Judge("spark-4").session
    session.conf.set("spark.sql.timeType.enabled", "true")
    frames = [session.sql(query) for query in queries]
    print(json.dumps([{"json": f.schema.json(), "lines": json_lines(f), "arrow": arrow_stream(f)} for f in frames]))


if __name__ == "__main__":
    main()
