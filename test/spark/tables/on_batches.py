"""Whether an operation gives each row the same answer, however the rows are cut into batches.

An operation is tried on operands of each form: on all their rows in several orders, on each alone, and on none. The
outcome for one form of `x` and one of `y` has two parts.

- `answers` has a letter for each pair of sorts of row: those with a shared value, with a value of the form's own, and
  with a null. Two forms give the same answers for such rows if their letters are the same. `-` stands for raising,
  and `.` for rows that cannot be there. It ends in `!` if a row's answer depends on the other rows.
- `results` lists the forms that the result had.
"""

from __future__ import annotations

import importlib
import math
import re
import string
from decimal import Decimal
from functools import cache
from itertools import count, product
from typing import Any, Callable, NamedTuple

from tables import batch_signatures, batch_steps
from tables.forms import COLUMNS, FACTS, LITERALS, NULLS, POOLS, SINGLES, forms_of, holding, meaning, single, summed_up
from tables.on_values import class_of

np, pd = map(importlib.import_module, ["numpy", "pandas"])

RAISES = "-"
SORTS = list(product("won", repeat=2))
# Where in their pools the two values of a row are, for two shared values, and for any other pair.
SHARED_PAIRS = [(0, 4), (1, 1), (2, 0), (0, 1), (4, 2), (3, 3), (1, 0)]
OTHER_PAIRS = [(0, 0), (1, 1), (3, 2)]
NUMBERS = {"int", "signed", "float", "bool", "unsure", ""}
COMMON = re.compile(r"=(?!Dec|date)|(int32|int64|float64|Int64|Float64|bool|object/(str|bool|/)|datetime64)")
RARE = re.compile(r"Int8|Int16|object/(int|float|items|list|bytes)")
# A single value is looked up only beside one of these.
UNEVEN = re.compile(r"/(int|float|)/")


class Side(NamedTuple):
    """The values of one operand in some rows, as indexes into its pools, so that pieces can be cached."""

    holder: str
    values: tuple[tuple[str, str, int], ...]


class Run(NamedTuple):
    answers: tuple[str, ...] | None
    forms: frozenset[str]
    is_one_value: bool = False


def pools(form: str, fact: str) -> dict[str, list[tuple[str, str, int]]]:
    """The rows that a form can have, by their sort."""
    if not form or form in LITERALS:
        return {"w": [("literal", "", 0)]}
    _, kind, null = form.split("/")
    own = len(POOLS[kind][1]) if kind else 0
    fact = fact if kind in FACTS.get(fact, {}) else ""
    name = {"float": "int", "list": "items"}.get(kind, kind)
    shared = len(FACTS[fact][kind] if fact else POOLS[kind][0]) if kind else 0
    rows = {
        "w": [(name, fact, at) for at in range(shared)],
        "o": [(kind, "own", at) for at in range(own)],
        "n": [("null", null, 0)] if null else [],
    }
    return {sort: each for sort, each in rows.items() if each}


def value_at(kind: str, pool: str, at: int) -> Any:
    if kind == "null":
        return NULLS[pool]
    return POOLS[kind][1][at] if pool == "own" else FACTS[pool][kind][at] if pool else POOLS[kind][0][at]


@cache
def operand(side: Side, labels: tuple[int, ...], shape: str) -> Any:
    if not side.holder or side.holder in LITERALS:
        return LITERALS.get(side.holder)
    values = [value_at(*each) for each in side.values]
    if shape == "value":
        return single(side.holder, values[0])
    series = holding(side.holder, values, list(labels))
    return series.values if shape == "array" else series


def described(result: Any, labels: tuple[int, ...], shape: str, is_of_masked: bool) -> Run:
    if shape == "value":
        return Run((meaning(result),), frozenset(forms_of(class_of(result).partition("/")[0], [result])))
    if isinstance(result, pd.DataFrame):
        return Run(None, frozenset())
    if isinstance(result, (np.ndarray, pd.api.extensions.ExtensionArray)):
        result = pd.Series(result, labels)
    if not isinstance(result, pd.Series):
        return Run((seen_whole(result),) * max(1, len(labels)), frozenset(), True)
    values, left = result.tolist(), result.index.tolist()
    holder = re.sub(r"\[\w+\]", "", str(result.dtype))
    forms = forms_of(holder, values)
    if is_of_masked and holder == "boolean" and result.hasnans:
        values, forms = result.fillna(False).tolist(), {"boolean/unsure/"}
    # A row that has changed places with another has not got the same answer.
    places = dict(zip(left, sorted(left)))
    answers = {
        label: f"{meaning(value)}{'' if places[label] == label else ' moved'}" for label, value in zip(left, values)
    }
    return Run(tuple(answers.get(label, "dropped") for label in labels), frozenset(forms))


def seen_whole(value: Any) -> str:
    return f"{class_of(value)} {value}" if isinstance(value, (bool, np.bool_)) else meaning(value)


class Operation:
    def __init__(self, signature: str, code: str | None) -> None:
        shape, self.text, fact = re.findall(r"^(?:(array|value) )?(.*?)(?: if (\w+))?$", signature)[0]
        self.shape, self.fact = shape, fact
        self.operands = set(re.findall(r"\b(?:[xyv]|mask)\b(?!\()", f"{self.text} {code or ''}"))
        numbers = count(1, 2)
        body = re.sub(r"\*, |, \*(?=\))", "", code or self.text)
        body = re.sub(r"(?<![\w.'])(?:str|any)\b(?![.(])", "'a'", re.sub(r"\bv\b", "y", body))
        body = re.sub(r"(?<![\w.'])int\b(?!\()", lambda _: str(next(numbers)), body)
        names = {**vars(batch_steps), "np": np, "pd": pd, "math": math, "Decimal": Decimal, "NULLS": NULLS}
        self.function: Callable[..., Any] = eval(f"lambda x, y, mask: {body}", names)
        self.runs: dict[Any, Run] = {}
        self.letters: dict[Any, dict[Any, str]] = {}

    def run(self, x: str, y: str, rows: list[Any]) -> Run:
        """A row has its two values, and whether the mask is true there."""
        labels = tuple(2 * at + row[2] for at, row in enumerate(rows))
        sides = [Side(form.split("/")[0], tuple(row[at] for row in rows)) for at, form in enumerate((x, y))]
        is_of_masked = any(re.match("Int|Float|boolean/unsure", form) for form in (x, y))
        key = (*sides, labels, is_of_masked)
        if key not in self.runs:
            given = [operand(side, labels, self.shape) for side in sides]
            # Some operations write into their operands, which later runs use again.
            given = [each.copy() if isinstance(each, pd.Series) else each for each in given]
            try:
                result = self.function(*given, batch_steps.mask_of(labels))
                self.runs[key] = described(result, labels, self.shape, is_of_masked)
            except Exception:
                self.runs[key] = Run(None, frozenset())
        return self.runs[key]

    def rows(self, x: str, y: str) -> dict[tuple[str, ...], list[Any]]:
        is_pair = "y" in self.operands and "v" not in self.operands
        xs, ys = pools(x, "" if is_pair else self.fact), pools(y, self.fact)
        masks = [0, 1] if "mask" in self.operands else [0]
        found: dict[tuple[str, ...], list[Any]] = {}
        for sort in product(xs, ys):
            a, b = xs[sort[0]], ys[sort[1]]
            places = SHARED_PAIRS if sort == ("w", "w") else OTHER_PAIRS
            if not y or {x, y} & LITERALS.keys():
                places = [(at, at) for at in range(max(len(a), len(b)))]
            pairs = dict.fromkeys((a[i % len(a)], b[j % len(b)]) for i, j in places)
            found[sort] = [(*pair, mask) for pair in pairs for mask in masks]
        return found

    def letter(self, x: str, y: str, sort: tuple[str, ...], answers: Any) -> str:
        """Letters count up apart for each plain value, since only the answers for equal ones are ever compared."""
        literals = [meaning(LITERALS[each]) if each in LITERALS else "" for each in (x, y)]
        letters = self.letters.setdefault((*literals, sort), {})
        return letters.setdefault(answers, string.ascii_letters[len(letters) % 52])

    def outcome(self, x: str, y: str) -> tuple[str, list[str]]:
        known = SINGLES if self.shape == "value" else COLUMNS
        if x.endswith("//") or y.endswith("//"):
            return self.of_no_rows(x, y)
        by_sort = self.rows(x, y)
        alone = {row: self.run(x, y, [row]) for rows in by_sort.values() for row in rows}
        works = [row for row, run in alone.items() if run.answers]
        pieces = [] if self.shape == "value" else [list(alone), works, works[::-1]]
        pieces += [works * 2] if pieces and not y else []
        # pandas takes the format of all texts from the first.
        pieces += [works[at:] + works[:at] for at in range(len(works)) if "/str/" in x and pieces and not y]
        together = [(rows, self.run(x, y, rows)) for rows in pieces if rows]
        is_across = any(run.answers != joined([alone[row] for row in rows]) for rows, run in together)
        runs = [*alone.values(), *(run for _, run in together)]
        # A column that has a null for certain cannot get past an operation that raises on each.
        nulls = [[row for sort, rows in by_sort.items() if sort[at] == "n" for row in rows] for at in (0, 1)]
        is_stopped = not is_across and any(rows and not set(rows) & set(works) for rows in nulls)

        def letter(sort: tuple[str, ...]) -> str:
            rows = by_sort.get(sort, [])
            if not set(rows) & set(works):
                return RAISES if rows else "."
            whole = [self.run(x, y, rows).answers] if is_across else []
            return "." if is_stopped else self.letter(x, y, sort, (*(alone[row].answers for row in rows), *whole))

        one_value = {run.answers[0] if run.is_one_value and run.answers else None for run in runs}
        if len(one_value) == 1 and None not in one_value:
            return self.letter(x, y, (), *one_value) * len(SORTS), []
        answers = "".join(map(letter, SORTS)) + "!" * is_across
        return answers, [] if is_stopped else summed_up((form for run in runs for form in run.forms), known)

    def of_no_rows(self, x: str, y: str) -> tuple[str, list[str]]:
        run = self.run(x, y, [])
        if run.is_one_value and run.answers:
            return self.letter(x, y, (), run.answers[0]) * len(SORTS), []
        return (RAISES if run.answers is None else ".") * len(SORTS), summed_up(run.forms, COLUMNS)


def joined(runs: list[Run]) -> tuple[str, ...] | None:
    return tuple(run.answers[0] for run in runs if run.answers) if all(run.answers for run in runs) else None


def can_meet(x: str, y: str) -> bool:
    """Leaves out the pairs of columns that no program has a use for, and those of which only one has rows."""
    if x in LITERALS or y in LITERALS:
        return True
    if x.endswith("//") or y.endswith("//"):
        return x.endswith("//") and y.endswith("//")
    kinds = {x.split("/")[1], y.split("/")[1]}
    is_of_times = "span" in kinds and kinds <= {"span", "time", "int", "signed", "float", ""}
    return not (RARE.match(x) or RARE.match(y)) and (kinds <= NUMBERS or len(kinds - {""}) == 1 or is_of_times)


def cells(signature: str, operation: Operation) -> list[tuple[str, str]]:
    own = SINGLES if operation.shape == "value" else COLUMNS
    if "v" in operation.operands:
        return list(product(own, LITERALS))
    if "y" not in operation.operands:
        return [(x, "") for x in [*own, *(LITERALS if signature.startswith("new.") else [])]]
    if operation.shape == "value":
        return [(x, y) for x, y in product([*own, *LITERALS], repeat=2) if UNEVEN.search(f"{x} {y}")]
    forms = [each for each in [*own, *LITERALS] if signature in batch_signatures.PAIRS or COMMON.match(each)]
    lefts = forms if not signature.startswith(("x.", "frame.")) else [each for each in forms if each not in LITERALS]
    rights = [each for each in forms if each not in LITERALS] if signature.startswith("frame.") else forms
    takes_two_values = signature.startswith(("np.where", "np.select"))
    return [(x, y) for x in lefts for y in rights if can_meet(x, y) and (takes_two_values or {x, y} - LITERALS.keys())]


def moves(signature: str) -> bool:
    """Whether every form comes through as it is."""
    operation, plain = Operation(signature, batch_signatures.MOVES[signature]), Operation("x", None)
    return all(operation.outcome(form, "") == plain.outcome(form, "") for form in COLUMNS)


def measured(signature: str) -> dict[str, tuple[str, list[str]]]:
    """The outcomes by `X Y`, which are the forms of the operands."""
    operation = Operation(signature, SIGNATURES[signature])
    return {f"{x} {y}": operation.outcome(x, y) for x, y in cells(signature, operation)}


SIGNATURES = {
    **batch_signatures.PAIRS,
    **batch_signatures.COMMON_PAIRS,
    **batch_signatures.COLUMNS,
    **batch_signatures.VALUES,
}


def tables(step: int = 1) -> dict[str, Any]:
    """One signature in every `step` is measured."""
    entries = {signature: measured(signature) for signature in list(SIGNATURES)[::step]}
    moving = [signature for signature in batch_signatures.MOVES if moves(signature)]
    return {"columns": COLUMNS, "singles": SINGLES, "literals": list(LITERALS), "moves": moving, "entries": entries}
