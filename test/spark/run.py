"""Builds the environments of the targets, and records or checks their answers."""

from __future__ import annotations

import argparse
import gzip
import json
import os
import re
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from environments import HERE, ROOT, environment

TARGETS = ["spark-4", "spark-3.5", "koalas"]
# Each script that asks, and what its recording has after the target's name.
SCRIPTS = {"ask.py": "", "ask_frames.py": ".frames"}
STAR_NAMES = ROOT / "src/checker/libraries/common/star-names.json"
MEASURED = ROOT / "src/checker/dtypes/measured.json"
# What `tables` can measure. The last takes most of an hour, and the one before it a quarter.
GROUPS = ["pandas", "values", "returns", "spark"]


def recording(target: str, script: str = "ask.py") -> Path:
    return ROOT / "fixtures" / "spark" / f"{target}{SCRIPTS[script]}.jsonl.gz"


def recorded(target: str, script: str = "ask.py") -> bytes:
    path = recording(target, script)
    return gzip.decompress(path.read_bytes()) if path.exists() else b""


def comparable(answers: bytes) -> list[bytes]:
    """The lines, without the bytes of Parquet files, which differ each time that they are written."""
    return [re.sub(rb',"files":.*', b"", line) if b'"set":"parquet"' in line else line for line in answers.splitlines()]


def ask(target: str, script: str, *arguments: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "answers.jsonl")
        command = [environment(target), HERE / script, target, output, *arguments]
        env = {**os.environ, "PYTHONHASHSEED": "0"}
        run = subprocess.run(list(map(str, command)), cwd=folder, env=env, capture_output=True, text=True, check=False)
        if run.returncode != 0:
            raise SystemExit(f"{target}: asking failed\n{run.stderr}")
        return output.read_bytes()


def star_names() -> str:
    """The checker's table of star imports: for each module, the names of all targets, then each one's own."""
    stars = {target: json.loads(recorded(target).partition(b"\n")[0])["stars"] for target in TARGETS}
    table = {}
    for module in stars[TARGETS[0]]:
        names = {target: set(stars[target][module]) for target in TARGETS}
        shared = set.intersection(*names.values())
        groups = {"all": shared, **{target: names[target] - shared for target in TARGETS}}
        table[module] = {group: " ".join(sorted(each)) for group, each in groups.items()}
    return json.dumps(table, indent=2) + "\n"


def measured_sections(measurements: dict[str, Any]) -> dict[str, str]:
    """Sections of the checker's table of operations, with a line for each signature and group of targets that agree."""
    sections = {}
    for library, first in measurements[TARGETS[0]].items():
        all_targets = {target: measurements[target][library] for target in TARGETS}
        attributes = sorted({name for each in all_targets.values() for name in each["attributes"]})
        heading = {"columns": first["columns"], "literals": first["literals"], "attributes": " ".join(attributes)}
        rows = []
        for signature in first["entries"]:
            groups: dict[str, list[str]] = {}
            for target, each in all_targets.items():
                groups.setdefault(json.dumps(each["entries"][signature], separators=(",", ":")), []).append(target)
            entries = ",\n  ".join(f'"{" ".join(targets)}":{entry}' for entry, targets in groups.items())
            rows.append(f" {json.dumps(signature)}:{{{entries}}}")
        sections[library] = f'"{library}":{json.dumps(heading)[:-1]},"entries":{{\n' + ",\n".join(rows) + "}}"
    return sections


def measure(groups: list[str]) -> None:
    """The sections that these groups do not make stay as they are."""
    with ThreadPoolExecutor() as pool:
        answers = pool.map(lambda target: json.loads(ask(target, "measure.py", *groups)), TARGETS)
        new = measured_sections(dict(zip(TARGETS, answers)))
    old = {each.split('"')[1]: each for each in re.split(r',\n(?=")', MEASURED.read_text()[1:-2])}
    MEASURED.write_text("{" + ",\n".join({**old, **new}.values()) + "}\n")


def record(target: str) -> None:
    for script in SCRIPTS:
        answers = ask(target, script)
        if comparable(answers) != comparable(recorded(target, script)):
            recording(target, script).write_bytes(gzip.compress(answers, mtime=0))
        print(f"{recording(target, script).name}: {len(answers.splitlines())} answers recorded", flush=True)


def check(target: str) -> None:
    """Of the random frames, which take minutes, one in twenty is asked again."""
    for script in SCRIPTS:
        old = comparable(recorded(target, script))
        new = comparable(ask(target, script, *(["20"] if SCRIPTS[script] else [])))
        random = (b'{"set":"everyday"', b'{"set":"hazards"', b'{"set":"muddles"')
        stale = sorted(set(new) - set(old)) + [line for line in set(old) - set(new) if not line.startswith(random)]
        for line in stale[:4]:
            print(f"{'recorded' if line in old else 'live'}: {line.decode()[:1000]}")
        if stale:
            raise SystemExit(f"{target}: {len(stale)} answers differ from the recording; run `npm run spark:record`")
        print(f"{recording(target, script).name}: {len(new)} answers are as recorded", flush=True)


def main() -> None:
    actions = {"setup": environment, "record": record, "check": check}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=[*actions, "tables"])
    parser.add_argument("targets", nargs="*", metavar="TARGET", help="all by default; for `tables`, groups of them")
    arguments = parser.parse_args()
    if arguments.action == "tables":
        if not set(arguments.targets) <= set(GROUPS):
            parser.error(f"the groups of tables are {' '.join(GROUPS)}")
        measure(arguments.targets or GROUPS)
        return
    for target in arguments.targets or TARGETS:
        if target not in TARGETS and (arguments.action, target) != ("setup", "tools"):
            parser.error(f"unknown target {target}")
        actions[arguments.action](target)
    if arguments.action == "record":
        STAR_NAMES.write_text(star_names())
    elif arguments.action == "check" and STAR_NAMES.read_text() != star_names():
        raise SystemExit(f"{STAR_NAMES.name} is stale; run `npm run spark:record`")


if __name__ == "__main__":
    main()
