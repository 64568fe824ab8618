"""Measures the table of Spark's functions, src/checker/dtypes/functions.json.

Usage, with the target's interpreter: measure_functions.py DIALECT [--missing] [NAME...]

A dialect is a target, with `+` after it for ANSI rules. The one without also has the functions of PySpark.
A name is such as `upper`, `cast long`, `F.upper` or `Column.isNull`, and `F.` stands for all that start so. With no
names, all functions are measured, and with `--missing` those that the table lacks, which resumes a run that was
stopped. It needs `javac`.
"""

from __future__ import annotations

import importlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from functions import kinds, python_functions, sql_functions
from functions.overloads import Samples
from judge import Judge

HERE = Path(__file__).parent
TABLE = HERE.parents[1] / "src/checker/dtypes/functions.json"
LACKING = {"spark-3.5": ["variant"], "koalas": ["variant", "timestamp_ntz"]}


def read() -> dict[str, dict[str, Any]]:
    """For each key, the entry of each dialect."""
    stored = json.loads(TABLE.read_text())["entries"] if TABLE.exists() else {}
    return {
        key: {name: entry for names, entry in groups.items() for name in names.split()}
        for key, groups in stored.items()
    }


def write(table: dict[str, dict[str, Any]]) -> None:
    """A line for each key and group of dialects that agree."""
    rows = []
    for key, entries in sorted(table.items()):
        groups: dict[str, list[str]] = {}
        for dialect, entry in sorted(entries.items()):
            groups.setdefault(json.dumps(entry, separators=(",", ":")), []).append(dialect)
        lines = ",\n  ".join(f'"{" ".join(dialects)}":{entry}' for entry, dialects in groups.items())
        rows += [f" {json.dumps(key)}:{{{lines}}}"] if groups else []
    heading = {
        "kinds": [*kinds.COLUMNS, *kinds.LITERALS],
        "literals": {kind: of for kind, (of, _) in kinds.LITERALS.items()},
    }
    TABLE.write_text(json.dumps(heading)[:-1] + ',"entries":{\n' + ",\n".join(rows) + "}}\n")


def save(dialect: str, measured: dict[str, dict[str, Any]]) -> None:
    """Replaces all that the dialect had for these names."""
    table = read()
    for key, entries in table.items():
        if (key.rpartition("/")[0] or key) in measured:
            entries.pop(dialect, None)
    for entries in measured.values():
        for key, entry in entries.items():
            table.setdefault(key, {})[dialect] = entry
    write(table)


def start(target: str, folder: str) -> Any:
    jars = Path(str(importlib.import_module("pyspark").__file__)).parent / "jars/*"
    subprocess.run(
        [
            "javac",
            "-nowarn",
            "-J-XX:TieredStopAtLevel=1",
            "-proc:none",
            "-cp",
            str(jars),
            "-d",
            folder,
            str(HERE / "functions/Probe.java"),
        ],
        check=True,
    )
    options = "--driver-java-options '-XX:+UseSerialGC -XX:TieredStopAtLevel=1'"
    os.environ["PYSPARK_SUBMIT_ARGS"] = f"--driver-class-path {folder} {options} pyspark-shell"
    return Judge(target).session


def measure(session: Any, target: str, is_ansi: bool, wanted: list[str]) -> None:
    session.conf.set("spark.sql.ansi.enabled", str(is_ansi).lower())
    dialect = target + "+" * is_ansi
    probe = session._jvm.Probe(session._jsparkSession.sessionState())
    samples = Samples(probe, LACKING.get(target, []))
    in_sql = dict(line.split() for line in probe.functions().splitlines())
    in_sql.update(
        {
            key[:-2]: "scalar"
            for key in sql_functions.FORMS
            if not key.endswith(tuple(f" {each}/1" for each in LACKING.get(target, [])))
        }
    )
    # What PySpark calls does not depend on the setting.
    in_python = {} if is_ansi else python_functions.public_functions()
    done = {key for key, entries in read().items() if dialect in entries and "--missing" in wanted}
    names = [
        name
        for name in [*in_python, *in_sql]
        if name not in done and ({name, name.partition(".")[0] + "."} & {*wanted} or wanted in ([], ["--missing"]))
    ]
    for at in range(0, len(names), 40):
        measured = {}
        for name in names[at : at + 40]:
            if name in in_sql:
                measured[name] = {name: in_sql[name], **sql_functions.entries(samples, name, in_sql[name])}
            else:
                measured[name] = {name: python_functions.Caller(probe, name, in_python[name]).entry() or {}}
        save(dialect, measured)
        print(f"{dialect}: {at + len(measured)} of {len(names)}", flush=True)


def main(dialect: str, *wanted: str) -> None:
    target = dialect.rstrip("+")
    with tempfile.TemporaryDirectory() as folder:
        measure(start(target, folder), target, dialect != target, list(wanted))


if __name__ == "__main__":
    main(*sys.argv[1:])
