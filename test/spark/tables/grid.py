"""What the three libraries' tables share: trying a signature, and writing down the outcomes."""

from __future__ import annotations

import datetime
import decimal
import re
from itertools import count, groupby
from typing import Any, Callable, Sequence

RAISES = "raises"
UNKNOWN = "unknown"

LITERALS = {
    "=int": 2,
    "=long": 2**40,
    "=float": 2.5,
    "=str": "2",
    "=bool": True,
    "=date": datetime.date(2020, 1, 2),
    "=datetime": datetime.datetime(2020, 1, 2, 3),
    "=timedelta": datetime.timedelta(days=2),
}


def compiled(signature: str, **names: Any) -> Callable[[Any, Any], Any]:
    """The signature as a function of its operands. Its literals count up: 1, "q2", 3..."""
    numbers = count(1)

    def literal(match: re.Match[str]) -> str:
        return str(next(numbers)) if match[0] == "int" else f"'q{next(numbers)}'"

    body = re.sub(r"(?<![\w.'])(?:int|str)\b", literal, re.sub(r"\bv\b", "y", signature))
    function: Callable[[Any, Any], Any] = eval(f"lambda x, y: {body}", {**globals(), "decimal": decimal, **names})
    return function


def operands(signature: str, columns: Sequence[str], literals: Sequence[str]) -> list[tuple[str, str]]:
    """The cells of the signature's grid, in order. An operand that it does not have is the empty string."""
    if re.search(r"\by\b", signature):
        return [(x, y) for x in [*columns, *literals] for y in [*columns, *literals]]
    if re.search(r"\bv\b", signature):
        return [(x, y) for x in columns for y in literals]
    return [(x, "") for x in (columns if re.search(r"\bx\b", signature) else [""])]


def entry(outcomes: Sequence[str]) -> dict[str, Any]:
    """`grid` has a number for each cell, which picks one of `gives`. `2*5` is 2, five times."""
    gives = list(dict.fromkeys(outcomes))
    runs = [(gives.index(each), len(list(run))) for each, run in groupby(outcomes)]
    return {"gives": gives, "grid": " ".join(f"{pick}*{times}" if times > 1 else str(pick) for pick, times in runs)}


def agreed(outcomes: Sequence[str]) -> str:
    return outcomes[0] if len(set(outcomes)) == 1 else UNKNOWN
