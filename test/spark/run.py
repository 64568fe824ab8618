"""Builds the environments of the targets, and records or checks their answers."""

from __future__ import annotations

import argparse
import gzip
import json
import os
import subprocess
import tempfile
from itertools import zip_longest
from pathlib import Path

from environments import HERE, ROOT, environment

TARGETS = ["spark-4", "spark-3.5", "koalas"]
STAR_NAMES = ROOT / "src/checker/library/star-names.json"


def recording(target: str) -> Path:
    return ROOT / "fixtures" / "spark" / f"{target}.jsonl.gz"


def recorded(target: str) -> bytes:
    return gzip.decompress(recording(target).read_bytes()) if recording(target).exists() else b""


def ask(target: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "answers.jsonl")
        command = [environment(target), HERE / "ask.py", target, output]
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


def record(target: str) -> None:
    answers = ask(target)
    if answers != recorded(target):
        recording(target).write_bytes(gzip.compress(answers, mtime=0))
    print(f"{target}: {len(answers.splitlines())} answers recorded")


def check(target: str) -> None:
    pairs = list(zip_longest(recorded(target).splitlines(), ask(target).splitlines(), fillvalue=b""))
    stale = [pair for pair in pairs if pair[0] != pair[1]]
    for old, new in stale[:3]:
        print(f"recorded: {old.decode()[:500]}\n    live: {new.decode()[:500]}")
    if stale:
        raise SystemExit(f"{target}: {len(stale)} recorded answers are stale; run `npm run spark:record`")
    print(f"{target}: all {len(pairs)} recorded answers are current")


def main() -> None:
    actions = {"setup": environment, "record": record, "check": check}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=actions)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"default: {' '.join(TARGETS)}")
    arguments = parser.parse_args()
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
