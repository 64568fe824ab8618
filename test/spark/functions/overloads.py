"""What a function of SQL gives for a number of arguments.

The kinds that a parameter treats alike are a class. An entry has a letter for each kind's class at each parameter, and
an outcome for each combination of classes. The classes are found by varying one argument of a valid call at a time.
Other combinations then test them, and some are put to the whole analyzer. What fails a test is left out.

An outcome is `raises`, `unknown` or `TYPE|NULLS|NAME`.
- TYPE is Spark's JSON, in which "$0" is the type of the first argument and "$0.keyType" a part of that. It is
  `decimal` where the digits depend on the arguments.
- NULLS has a digit for whether the result is nullable when no argument is, and then one for each argument alone. It is
  `?` where that does not tell all.
- NAME is how Spark prints the call. It is empty for the plain `name($0, $1)`, and `?` if it varies.
"""

from __future__ import annotations

import json
import math
import random
import re
from itertools import product
from string import ascii_letters, digits
from typing import Any, Iterable, Sequence, Tuple

from functions.kinds import COLUMNS, LITERALS, OPEN, WORDS
from tables.grid import RAISES, UNKNOWN

Call = Tuple[str, ...]
PARTS = ["elementType", "containsNull", "keyType", "valueType", "valueContainsNull"]
SEARCHED = "string integer double date timestamp binary boolean array map struct =positive =string =fraction".split()
# A call with five arguments or more is tried with these kinds only.
FEW = "string integer double binary =string =positive =zero".split()
MOST_COMBINATIONS = 1500
SYMBOLS = ascii_letters + digits + "!#$%&()*+,./:;<=>@[]^_{}~"


class Samples:
    """The samples of each kind that the target has: the probe's number for each, its type and its printed text."""

    def __init__(self, probe: Any, lacking: Sequence[str]) -> None:
        self.probe = probe
        self.of: dict[str, list[tuple[int, Any, str | None]]] = {}
        for kind, types in COLUMNS.items():
            self.of[kind] = [] if kind in lacking else [(probe.column(json.dumps(each)), each, None) for each in types]
        for kind, (_, texts) in LITERALS.items():
            self.add(kind, texts)
        for word in " ".join(WORDS.values()).split():
            self.add(f"'{word}", [f"'{word}'", f"'{word.upper()}'"])

    def add(self, kind: str, texts: Sequence[str]) -> None:
        def printed(sql: str) -> str:
            return str(float(sql[:-1])) if sql.endswith("D") else sql.strip("'")

        self.of[kind] = [(self.probe.literal(each), None, printed(each)) for each in texts]

    def rows(self, call: Call) -> list[list[tuple[int, Any, str | None]]]:
        """Arguments of one kind have the same sample, except that decimals and literals differ."""
        kinds = [self.of[kind] for kind in call]
        shifts = [at if kind == "decimal" or kind in LITERALS else 0 for at, kind in enumerate(call)]
        count = max(map(len, kinds), default=1) if all(kinds) else 0
        return [[each[(row + shift) % len(each)] for each, shift in zip(kinds, shifts)] for row in range(count)]


def general(results: list[Any], sources: dict[str, list[Any]]) -> Any:
    """One type that stands for the result of each sample. Raises LookupError if there is none."""
    first = results[0]
    if all(each == first for each in results):
        return first
    for name, values in sources.items():
        if values == results:
            return name
    if all(isinstance(each, dict) and each.keys() == first.keys() for each in results):
        return {key: general([each[key] for each in results], sources) for key in first}
    raise LookupError


def type_code(types: list[Any], rows: list[list[Any]]) -> str:
    sources = {f"${at}": [sample[1] for sample in samples] for at, samples in enumerate(zip(*rows))}
    for name, given in list(sources.items()):
        if isinstance(given[0], dict):
            sources.update({f"{name}.{part}": [each.get(part) for each in given] for part in PARTS})
    try:
        return json.dumps(general(types, sources), separators=(",", ":"))
    except LookupError:
        return "decimal" if all(str(each).startswith("decimal") for each in types) else UNKNOWN


def null_code(flags: str, count: int) -> str:
    """The probe's last digit is for all arguments at once, which the others have to predict."""
    own = "".join(flags[0] if each == "x" else each for each in flags[: count + 1])
    return own if min(own) == own[0] and flags[-1] in (max(own), "x") else "?"


class Overload:
    def __init__(self, samples: Samples, name: str, form: str, count: int) -> None:
        self.samples, self.form, self.count = samples, form, count
        self.words = WORDS.get(name, "").split()
        self.kinds = [*COLUMNS, *LITERALS, *(f"'{word}" for word in self.words)]
        self.tried = [kind for kind in self.kinds if samples.of[kind] and (count < 5 or kind in FEW)]
        self.plain_name = f"{name}({', '.join(f'${at}' for at in range(count))})"
        self.names = [self.plain_name]
        self.outcomes: dict[Call, str] = {}
        self.first_answers: dict[Call, str] = {}
        self.rng = random.Random(f"{name} {count}")

    def answers(self, rows: Sequence[list[Any]], is_thorough: bool = False) -> list[str]:
        lines = "\n".join(" ".join(str(sample[0]) for sample in row) for row in rows)
        return list(self.samples.probe.ask(self.form, lines, is_thorough).split("\n")) if rows else []

    def has_arity(self) -> bool:
        return self.answers(self.samples.rows(("=null",) * self.count)) != ["arity"]

    def name_code(self, names: Sequence[str], rows: list[list[Any]]) -> str:
        def filled(template: str, row: list[Any]) -> str:
            return re.sub(r"\$(\d)", lambda at: at[0] if row[int(at[1])][2] is None else row[int(at[1])][2], template)

        guess = names[0]
        for at, (_, _, text) in enumerate(rows[0]):
            if text:
                guess = re.sub(rf"(?<![\w$.-]){re.escape(text)}(?![\w.])", f"${at}", guess, count=1)
        for template in [*self.names, guess]:
            # A long number is a random seed.
            if [filled(template, row) for row in rows] == list(names) and not re.search(r"\d{11}", template):
                if template not in self.names and all(f"${at}" in template for at in range(self.count)):
                    self.names.append(template)
                return "" if template == self.plain_name else template
        return "?"

    def outcome(self, answers: list[str], rows: list[list[Any]]) -> str:
        if not answers or any("\t" not in each for each in answers):
            return RAISES if set(answers) == {RAISES} else UNKNOWN
        types, nulls, names = zip(*(each.split("\t") for each in answers))
        code = type_code([json.loads(each) for each in types], rows)
        if code == UNKNOWN or "t" in "".join(nulls):
            return UNKNOWN
        codes = {null_code(each, self.count) for each in nulls}
        return f"{code}|{min(codes) if len(codes) == 1 else '?'}|{self.name_code(names, rows)}"

    def ask(self, calls: Iterable[Call]) -> list[str]:
        wanted = list(calls)
        new = {
            call: self.samples.rows(call) if set(call) <= set(self.tried) else []
            for call in wanted
            if call not in self.outcomes
        }
        answers = iter(self.answers([row for rows in new.values() for row in rows]))
        for call, rows in new.items():
            own = [next(answers) for _ in rows]
            self.outcomes[call] = self.outcome(own, rows)
            self.first_answers[call] = own[0] if own else ""
        return [self.outcomes[call] for call in wanted]

    def varied(self, base: Call, at: int) -> list[Call]:
        return [(*base[:at], kind, *base[at + 1 :]) for kind in self.kinds]

    def valid(self, calls: Iterable[Call]) -> list[Call]:
        wanted = list(calls)
        return [call for call, outcome in zip(wanted, self.ask(wanted)) if "|" in outcome]

    def bases(self, shorter: Sequence[Call]) -> list[Call]:
        """Finds a valid call, if possible of nulls, which most functions take, and from it one without nulls."""
        searched = [*SEARCHED, *self.kinds[len(COLUMNS) + len(LITERALS) :][:1]]
        searches: list[Iterable[Call]] = [
            [("=null",) * self.count],
            [(kind,) * self.count for kind in self.kinds],
            [(*base, kind) for base in shorter for kind in self.kinds if len(base) + 1 == self.count],
            product(searched, repeat=self.count) if self.count <= 2 else [],
            [(first, *[rest] * (self.count - 1)) for first in searched for rest in [*searched, "=null"] if self.count],
        ]
        first = next((found[0] for found in map(self.valid, searches) if found), None)
        if first is None:
            return []
        base = first
        for at in range(self.count):
            options = [
                (call[at] in ("void", "=null"), self.outcomes[call].split("|")[1][0] != "0", position, call)
                for position, call in enumerate(self.valid(self.varied(base, at)))
            ]
            base = min(options)[-1]
        return list(dict.fromkeys([base, first]))

    def classes(self, bases: Sequence[Call]) -> list[dict[str, str]]:
        """For each parameter, the first kind of each kind's class. A kind that is always refused has none."""
        found = []
        for at in range(self.count):
            firsts: dict[Call, str] = {}
            behaviours = zip(self.kinds, zip(*(self.ask(self.varied(base, at)) for base in bases)))
            found.append(
                {
                    kind: firsts.setdefault(seen, kind)
                    for kind, seen in behaviours
                    if kind in self.tried and set(seen) != {RAISES}
                }
            )
        return found

    def counterexample(self, classes: list[dict[str, str]]) -> Call | None:
        calls = [(kind,) * self.count for kind in self.tried]
        calls += [tuple(self.rng.choice(list(each)) for each in classes) for _ in range(12 * self.count)]
        for call, outcome in zip(calls, self.ask(calls)):
            like = tuple(each.get(kind, "") for each, kind in zip(classes, call))
            if outcome != (self.ask([like])[0] if all(like) else RAISES):
                return call
        return None

    def is_confirmed(self, base: Call) -> bool:
        """Whether the whole analyzer agrees with the quick way, on the base, another valid call and a refused one."""
        groups = [[call for call, each in self.outcomes.items() if mark in each] for mark in ("|", RAISES)]
        calls = list(dict.fromkeys([base, *(self.rng.choice(group) for group in groups if group)]))

        def essence(answer: str) -> list[str]:
            result, nulls, name = [*answer.split("\t"), "", ""][:3]
            # A cast of a column keeps its name, and a long number is a random seed.
            return [result, nulls[:1], "" if "cast(" in self.form else re.sub(r"-?\d{8,}", "", name)]

        answers = self.answers([self.samples.rows(call)[0] for call in calls], is_thorough=True)
        failed = [
            (call, each, self.first_answers[call])
            for call, each in zip(calls, answers)
            if essence(each) != essence(self.first_answers[call])
        ]
        if failed:
            print(f"{self.form} is left out, as the whole analyzer disagrees: {failed[0]}", flush=True)
        return not failed

    def letters(self, classes: dict[str, str]) -> str:
        """`-` is for a kind that is refused, and `?` for one of which we cannot tell."""
        firsts = list(dict.fromkeys(classes.values()))
        takes_plain = any(kind in classes for kind in COLUMNS if kind not in (*OPEN, "strings", "void"))
        is_open = not takes_plain or any(kind in classes for kind in (*OPEN, "strings"))

        def missing(kind: str) -> str:
            return "?" if kind not in self.tried or (kind in OPEN and is_open) else "-"

        return "".join(
            ascii_letters[firsts.index(classes[kind])] if kind in classes else missing(kind) for kind in self.kinds
        )

    def entry(self, bases: list[Call], is_exhaustive: bool) -> dict[str, Any] | None:
        base = bases[0]
        for _ in range(8):
            if self.count == 2 and is_exhaustive:
                bases = [(kind, kind) for kind in self.tried]
            classes = self.classes(bases)
            firsts = [list(dict.fromkeys(each.values())) for each in classes]
            if math.prod(map(len, firsts)) > MOST_COMBINATIONS:
                return None
            failed = self.counterexample(classes) if self.count > 1 else None
            if failed is None:
                outcomes = self.ask(product(*firsts))
                gives = list(dict.fromkeys(outcomes))
                if len(gives) > len(SYMBOLS) or not self.is_confirmed(base):
                    return None
                entry = {"classes": " ".join(map(self.letters, classes)), "gives": gives}
                entry["grid"] = "".join(SYMBOLS[gives.index(each)] for each in outcomes)
                return {**entry, **({"words": " ".join(self.words)} if self.words else {})}
            bases, is_exhaustive = [*bases, failed], True
        return None
