"""Grows typed Python expressions from tables of productions.

A table has a heading for each kind of value, such as `int:`, and under it productions separated by ` ; ` or by line
ends. Those under `int, rarely:` are drawn only as often as the program dares. Those under `same:` serve every kind.
Those under `int, with gaps:` leave rows null or drop them, and are put in as operands as often as the program likes.

In a production, `$int` is an expression of that kind that reads the function's input, and `$INT` is a literal. `$num`
and `$any` stand for several kinds, and `$same` for the production's own. `$each` is a series made by a scalar function.
"""

from __future__ import annotations

import contextlib
import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from random import Random
from typing import Callable, TypeVar

from grammar.literals import LITERALS

KINDS = ("int", "float", "bool", "text", "date", "stamp", "delta", "decimal", "list")
UNIONS = {"num": ("int", "float"), "any": KINDS, "each": KINDS, "time": ("stamp", "date")}
HOLE = re.compile(r"\$([A-Za-z]+)")
Drawn = TypeVar("Drawn")


def redrawn(draw: Callable[[], Drawn]) -> Drawn:
    """A draw fails if no production leads to a kind that it needs, or if quotes meet inside an f-string."""
    for _ in range(100):
        with contextlib.suppress(LookupError, SyntaxError):
            return draw()
    return draw()


@dataclass(frozen=True)
class Production:
    kind: str
    template: str
    tier: str

    def kinds_of(self, hole: str) -> tuple[str, ...]:
        return (self.kind,) if hole == "same" else UNIONS.get(hole, (hole,))

    def fits(self, kinds: frozenset[str]) -> bool:
        holes = [hole for hole in HOLE.findall(self.template) if hole.islower()]
        return all(kinds.intersection(self.kinds_of(hole)) for hole in holes)


class Table:
    def __init__(self, text: str) -> None:
        self.productions: list[Production] = []
        self.templates: set[str] = set()
        for heading, body in re.findall(r"^(\w[\w, ]*):\n((?: .*\n)+)", text, re.MULTILINE):
            kind, _, tier = heading.partition(", ")
            for template in re.split(r" ; |\n *", body.strip()):
                self.templates.add(template)
                kinds = KINDS if kind == "same" else [kind]
                self.productions += [Production(each, template, tier) for each in kinds]


@lru_cache(maxsize=None)
def fitting(table: Table, operands: frozenset[str]) -> dict[tuple[str, str], list[Production]]:
    """The productions that can be made of these operands, by kind and tier."""
    found: dict[tuple[str, str], list[Production]] = {}
    for production in table.productions:
        if production.fits(operands):
            found.setdefault((production.kind, production.tier), []).append(production)
    return found


@lru_cache(maxsize=None)
def reachable(table: Table, leaves: frozenset[str], depth: int) -> frozenset[str]:
    """The kinds that common productions make of these leaves, within this depth."""
    if depth <= 0:
        return leaves
    below = reachable(table, leaves, depth - 1)
    return below.union(kind for kind, tier in fitting(table, below) if not tier)


@dataclass
class Scope:
    """What an expression may read: `leaves` has the text and kind of each, and `frame` names the frame, if any."""

    random: Random
    daring: float
    gaps: float
    table: Table
    scalars: Table
    leaves: dict[str, str] = field(default_factory=dict)
    frame: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def depth(self) -> int:
        """Mostly shallow, with no upper bound."""
        depth = 1
        while self.chance(0.45):
            depth += 1
        return depth

    def kinds(self, depth: int) -> frozenset[str]:
        return reachable(self.table, frozenset([*self.leaves.values(), *self.columns.values()]), depth)

    def some_kind(self, depth: int, among: tuple[str, ...] = KINDS) -> str:
        """The kinds that are at hand are the likeliest, and after them the four everyday ones."""
        kinds = [kind for kind in among if kind in self.kinds(depth)]
        weights = [20 if kind in self.kinds(0) else 5 if kind in KINDS[:4] else 1 for kind in kinds]
        return self.random.choices(kinds, weights)[0]

    def literal(self, name: str) -> str:
        common, rare = LITERALS[name]
        return self.random.choice(rare if rare and self.chance(self.daring) else common)

    def column(self, name: str) -> str:
        return f"{self.frame}.{name}" if self.chance(0.5) else f"{self.frame}[{name!r}]"

    def leaf(self, kind: str) -> str:
        named = [text for text, each in self.leaves.items() if each == kind]
        names = [name for name, each in self.columns.items() if each == kind]
        # What was made last is the likeliest to be read.
        if named and (not names or self.chance(0.7)):
            return self.random.choice(named)
        return self.column(names[-1] if self.chance(0.4) else self.random.choice(names))

    def expression(self, kind: str, depth: int) -> str:
        while kind not in self.kinds(depth):
            depth += 1
            if depth > 9:
                raise LookupError(kind)
        found = fitting(self.table, self.kinds(depth - 1))
        choices = found.get((kind, "rarely" if self.chance(self.daring) else "")) or found.get((kind, ""))
        if depth <= 0 or not choices:
            return self.leaf(kind)
        return f"({self.expand(self.random.choice(choices), depth)})"

    def operand(self, kind: str, depth: int) -> str:
        choices = fitting(self.table, self.kinds(1)).get((kind, "with gaps"))
        if choices and self.chance(self.gaps):
            return f"({replace(self, gaps=0).expand(self.random.choice(choices), 1)})"
        return self.expression(kind, depth)

    def hole(self, name: str, depth: int) -> str:
        """What fills a hole outside any production of an expression."""
        if name.isupper():
            return f"({self.literal(name)})"
        kinds = UNIONS.get(name, (name,))
        return self.expression(self.some_kind(max(depth, 2), kinds), depth - self.chance(0.2))

    def expand(self, production: Production, depth: int) -> str:
        """The first operand is as deep as allowed, and each later one is often a leaf."""
        self.used.add(production.template)
        depths = iter([depth - 1])

        def fill(match: re.Match[str]) -> str:
            hole = match[1]
            if hole.isupper():
                return f"({self.literal(production.kind.upper() if hole == 'SAME' else hole)})"
            if hole == "each":
                return self.element_wise(production.kind, depth - 1)
            kinds = production.kinds_of(hole)
            kind = self.some_kind(depth - 1, kinds) if self.kinds(depth - 1).intersection(kinds) else kinds[0]
            return self.operand(kind, next(depths, 0 if self.chance(0.6) else depth - 1))

        return HOLE.sub(fill, production.template)

    def of_scalars(self, leaves: dict[str, str], frame: str = "", columns: dict[str, str] | None = None) -> Scope:
        return replace(self, table=self.scalars, gaps=0, leaves=leaves, frame=frame, columns=columns or {})

    def element_wise(self, kind: str, depth: int) -> str:
        body_depth = 1 + self.chance(0.3)
        if self.columns and self.chance(0.3):
            body = self.of_scalars({}, "row", self.columns).expression(kind, body_depth)
            return f"{self.frame}.apply(lambda row: {body}, axis=1)"
        source = self.some_kind(depth)
        body = self.of_scalars({"v": source}).expression(kind, body_depth)
        call = self.random.choice(["apply(lambda v: {})", "map(lambda v: {})", "map(lambda v: {}, na_action='ignore')"])
        return f"{self.operand(source, depth)}.{call.format(body)}"
