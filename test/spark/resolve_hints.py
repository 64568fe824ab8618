"""Has Spark resolve hints that we wrote, and prints the schema and index of each.

Usage, with the target's interpreter: resolve_hints.py TARGET < JSON array of hints
"""

from __future__ import annotations

import json
import sys
from typing import Any

from ask import CUSTOMARY_NAMES
from judge import Judge


def main(target: str) -> None:
    hints = json.load(sys.stdin.buffer)
    judge = Judge(target)
    names: dict[str, Any] = {}
    exec(CUSTOMARY_NAMES.format(library=judge.library_name), names)
    answers = []
    for hint in hints:
        exec(compile(f"def f() -> {hint}: ...", "<hint>", "exec", dont_inherit=True), names)
        _, spark_type, index = judge.infer(names["f"])
        answers.append({"json": spark_type.json(), "index": index})
    print(json.dumps(answers))


if __name__ == "__main__":
    main(sys.argv[1])
