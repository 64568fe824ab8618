"""Jobs that join, aggregate and reshape frames, a method of the DataFrame API at a time."""

from __future__ import annotations

import dataclasses
import itertools
import random
from typing import Any, Callable, Tuple

from grammar.query_expressions import Column, Expression, Expressions
from grammar.query_tables import tables

Step = Tuple[str, "list[Column]"]

JOIN_TYPES = "inner cross outer full full_outer left leftouter right right_outer semi left_semi anti leftanti".split()
SET_METHODS = "union unionAll intersect intersectAll subtract exceptAll".split()


class Pipeline:
    """Each step gives the text that follows the frame, and the columns that it is meant to leave."""

    def __init__(self, rng: random.Random, frames: dict[str, list[Column]]) -> None:
        self.rng = rng
        self.frames = dict(frames)
        self.current = rng.choice(list(frames))
        self.sources = [self.current]
        self.numbers = itertools.count()
        self.writers: list[Expressions] = []

    @property
    def columns(self) -> list[Column]:
        return self.frames[self.current]

    @property
    def writer(self) -> Expressions:
        return self.over(self.columns)

    def over(self, columns: list[Column]) -> Expressions:
        self.writers.append(Expressions(self.rng, columns, self.sources))
        return self.writers[-1]

    def names(self, most: int, kind: str = "any") -> list[str]:
        fitting = sorted({each.name for each in self.columns if kind in ("any", each.kind)}) or ["k"]
        return self.rng.sample(fitting, self.rng.randint(1, min(most, len(fitting))))

    def listed(self, items: list[Expression]) -> Step:
        texts, columns = [], []
        for item in items:
            name = item.sql.rpartition(".")[2]
            if self.rng.random() < (0.15 if name.isidentifier() else 0.7):
                name = f"c{next(self.numbers)}"
                texts.append(f"{item.python}.alias({name!r})")
            else:
                texts.append(item.python)
            columns += [Column(name, item.kind)] * name.isidentifier()
        return ", ".join(texts), columns

    def alias(self) -> Step:
        alias = self.rng.choice("ab")
        return f".alias({alias!r})", [dataclasses.replace(each, qualifier=alias) for each in self.columns]

    def join(self) -> Step:
        rng = self.rng
        name = other = rng.choice(list(self.frames))
        added = self.frames[name]
        if rng.random() < 0.35:
            other, added = f"{name}.alias('r')", [dataclasses.replace(each, qualifier="r") for each in added]
        how = rng.choice(JOIN_TYPES)
        both = self.columns if how.endswith(("semi", "anti")) else self.columns + added
        shared = sorted({each.name for each in self.columns} & {each.name for each in added}) or ["k"]
        keys = rng.sample(shared, rng.randint(1, len(shared)))
        self.sources = [*self.sources, name]
        form = rng.choice(["names", "names", "name", "condition", "condition", "cross"])
        if form == "cross":
            return f".crossJoin({other})", self.columns + added
        if form == "condition":
            own = f"{self.current}[{keys[0]!r}]"
            self.writer.noted(Expression("", f"({own} == {own})", "truth"))
            text = f".join({other}, {own} == {name}[{keys[0]!r}], {how!r})"
            return text + rng.choice(["", f".drop({name}[{keys[0]!r}])", f".drop({keys[0]!r})"]), both
        return f".join({other}, {keys if form == 'names' else repr(keys[0])}, {how!r})", both

    def select(self) -> Step:
        rng, writer = self.rng, self.writer
        makers = [writer.column] * 4 + [writer.scalar] * 2 + [writer.window]
        items = [rng.choice(makers)() for _ in range(rng.randint(1, 3))]
        if rng.random() < 0.15:
            return f".selectExpr({', '.join(repr(each.sql) for each in items)})", self.listed(items)[1]
        text, columns = self.listed([writer.aggregate(), *items[2:]] if rng.random() < 0.1 else items)
        qualifier = rng.choice(self.columns).qualifier
        return f".select({rng.choice([''] * 4 + [repr(f'{qualifier}.*'.lstrip('.')) + ', '])}{text})", columns

    def with_column(self) -> Step:
        item = self.rng.choice([self.writer.scalar, self.writer.window])()
        name = self.rng.choice([f"c{next(self.numbers)}", self.names(1)[0]])
        kept = [each for each in self.columns if each.name != name]
        return f".withColumn({name!r}, {item.python})", [*kept, Column(name, item.kind)]

    def explode(self) -> Step:
        generator = self.writer.generator()
        names = [f"e{at}" for at in range(int(generator.kind))]
        alias = self.rng.choice(["", f".alias({str(names)[1:-1]})"])
        return f".select('*', {generator.python}{alias})", self.columns

    def aggregate(self) -> Step:
        rng, writer = self.rng, self.writer
        keys, columns = self.listed([writer.scalar(depth=rng.choice([0, 0, 0, 1])) for _ in range(rng.randint(0, 2))])
        text = f".{rng.choice(['groupBy'] * 5 + ['rollup', 'cube'])}({keys})"
        if rng.random() < 0.2:
            values = rng.choice([["a", "b"], [1, 2], [1.5, None], [True]])
            text += f".pivot({self.names(1, rng.choice(['text', 'number']))[0]!r}, {values})"
        items, added = self.listed([writer.aggregate() for _ in range(rng.randint(1, 3))])
        functions = {name: rng.choice("sum avg mean max count stddev first".split()) for name in self.names(6)}
        shortcut = f".{rng.choice('sum avg mean min max'.split())}({rng.choice(['', str(self.names(2))[1:-1]])})"
        endings = [(f".agg({items})", added)] * 5 + [(".count()", [Column("count", "number")])]
        ending, added = rng.choice([*endings, (f".agg({functions})", []), (shortcut, [])])
        return (ending, added) if not keys and ending.startswith(".agg") else (text + ending, columns + added)

    def combine(self) -> Step:
        rng = self.rng
        name = rng.choice(list(self.frames))
        if rng.random() < 0.4:
            return f".unionByName({name}{rng.choice(['', ', True', ', allowMissingColumns=True'])})", self.columns
        writer = Expressions(rng, self.frames[name])
        items = ", ".join(writer.scalar(each.kind, rng.choice([0, 0, 1])).python for each in self.columns)
        return f".{rng.choice(SET_METHODS)}({name}.select({items}))", self.columns

    def unpivot(self) -> Step:
        values = self.rng.choice([self.names(3, "number"), self.names(2), None])
        ids = self.names(2)
        kept = [each for each in self.columns if each.name in ids]
        return f".unpivot({ids}, {values}, 'var', 'val')", [*kept, Column("var", "text"), Column("val", "number")]

    def other(self) -> Step:
        rng = self.rng
        # A filter or a sort may use a column that an earlier step has dropped.
        writer = self.over(self.frames[rng.choice([self.current, *self.sources])])
        condition = writer.scalar("truth")
        writer.noted(Expression("", f"F.expr({condition.sql!r})", "truth"))
        replaced = rng.choice(["0, 1", "1.5, None", "'a', 'b'", "{'a': None}", "[1, 2], [3, 4]", "True, False"])
        texts = [
            f".filter({condition.python})",
            f".where({condition.sql!r})",
            f".orderBy({writer.column().python})",
            f".dropDuplicates({self.names(2)})",
            f".drop({writer.column().python})",
            f".withColumnRenamed({self.names(1)[0]!r}, 'k')",
            f".na.replace({replaced}{rng.choice(['', f', subset={self.names(2)}'])})",
            f".na.fill({rng.choice(['0', repr('')])})",
            f".describe({rng.choice(['', self.names(3)])})",
            f".withWatermark({self.names(1, 'time')[0]!r}, '10 minutes')",
            ".summary()",
            ".distinct()",
            ".randomSplit([0.8, 0.2])[1]",
        ]
        return rng.choice(texts), self.columns

    def statement(self) -> str:
        steps: list[Callable[[], Step]] = [self.join, self.aggregate, self.select, self.other] * 3
        steps += [
            self.with_column,
            self.with_column,
            self.alias,
            self.combine,
            self.combine,
            self.explode,
            self.unpivot,
        ]
        text, columns = self.rng.choice(steps)()
        line = f"d{len(self.frames)} = {self.current}{text}\n"
        self.current = line.partition(" ")[0]
        self.frames[self.current] = columns or [Column("k", "number")]
        self.sources = [*self.sources[-2:], self.current]
        return line


def program(seed: str, number: int) -> dict[str, Any]:
    rng = random.Random(f"{seed} {number}")
    setup, frames = tables(random.Random(f"{seed} tables {rng.randrange(200)}"))
    pipeline = Pipeline(rng, frames)
    source, probes = "", []
    for _ in range(rng.randint(1, 4)):
        start, pipeline.writers = f"{source}df = {pipeline.current}", []
        source += pipeline.statement()
        parts = [each.python for writer in pipeline.writers for each in writer.written]
        probes += [start, *(f"{start}.select({part}.alias('probe'))" for part in parts)]
    return {"setup": setup, "source": f"{source}df = {pipeline.current}\n", "probes": probes}
