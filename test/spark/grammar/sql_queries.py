"""Queries, from the clauses that Spark's SQL reference lists."""

from __future__ import annotations

import dataclasses
import itertools
import random
from typing import Any, Sequence, Tuple

from grammar.query_expressions import Column, Expression, Expressions
from grammar.query_tables import tables

Relation = Tuple[str, "list[Column]"]

JOINS = "join,inner join,left join,left outer join,right join,full join,left semi join,anti join,cross join".split(",")
SET_OPERATORS = ["union", "union all", "union all", "intersect", "except", "except all", "intersect all"]


def with_alias(columns: Sequence[Column], alias: str) -> list[Column]:
    return [dataclasses.replace(each, qualifier=alias) for each in columns]


class Queries:
    def __init__(self, rng: random.Random, views: dict[str, list[Column]]) -> None:
        self.rng = rng
        self.views = dict(views)
        self.numbers = itertools.count()
        # Queries that each show a part of the whole.
        self.probes: list[str] = []
        self.common_tables: list[str] = []

    def probe(self, text: str) -> None:
        self.probes.append(f"with {', '.join(self.common_tables)} {text}" if self.common_tables else text)

    def fresh(self, prefix: str) -> str:
        return f"{prefix}{next(self.numbers)}"

    def source(self, depth: int) -> Relation:
        rng, alias = self.rng, self.fresh("s")
        form = rng.choice(["view"] * 8 + ["query"] * 4 * (depth > 0) + ["values", "range"])
        if form == "range":
            return f"range(3) {alias}", [Column("id", "number", alias)]
        if form == "values":
            rows = rng.sample(["(1, 'a')", "(2.5, null)", "(3L, 'b')", "(null, 'c')"], 2)
            return f"values {', '.join(rows)} {alias}(k, code)", with_alias(self.values_columns, alias)
        if form == "query":
            text, columns = self.query(depth - 1)
            return (f"({text}) {alias}", with_alias(columns, alias)) if rng.random() < 0.9 else (f"({text})", columns)
        name = rng.choice(list(self.views)[-4:])
        text, alias = rng.choice([(name, name), (f"{name} {alias}", alias), (f"{name} as {alias}", alias)])
        return text, with_alias(self.views[name], alias)

    values_columns = (Column("k", "number"), Column("code", "text"))

    def joined(self, left: Relation, depth: int) -> Relation:
        rng = self.rng
        (text, columns), (right, added) = left, self.source(depth)
        self.probe(f"select * from {text}, {right}")
        kind = rng.choice(JOINS)
        shared = sorted({each.name for each in columns} & {each.name for each in added})
        both = columns if "semi" in kind or "anti" in kind else columns + added
        form = rng.choice(["on"] * 4 + ["using"] * 3 * bool(shared) + ["comma", "natural"])
        if form == "comma":
            return f"{text}, {right}", columns + added
        if form == "on":
            writer = Expressions(rng, columns + added)
            sides = [writer.reference(rng.choice(each)).sql for each in (columns, added)]
            condition = f"{writer.scalar('truth').sql} or hash({sides[0]}) = hash({sides[1]})"
            for part in [*(each.sql for each in writer.written), *(f"hash({side})" for side in sides)]:
                self.probe(f"select {part} as probe from {text}, {right}")
            return f"{text} {kind} {right} on {condition}", both
        keys = shared if form == "natural" else rng.sample(shared, rng.randint(1, len(shared)))
        # A key is listed once more without its alias, since both spellings reach it.
        both = [each for each in both if each.name not in keys or rng.random() < 0.4]
        both += [Column(each.name, each.kind) for each in added if each.name in keys]
        if form == "natural":
            return f"{text} natural {kind} {right}", both
        return f"{text} {kind} {right} using ({', '.join(keys)})", both

    def reshaped(self, relation: Relation) -> Relation:
        rng, (text, columns) = self.rng, relation
        writer = Expressions(rng, with_alias(columns, ""))
        form = rng.choice(["lateral view", "lateral view", "pivot", "unpivot", "lateral"])
        if form == "lateral view":
            generator, alias = writer.generator(), self.fresh("g")
            names = [self.fresh("e") for _ in range(int(generator.kind))]
            added = [Column(name, "other", alias) for name in names]
            outer = rng.choice(["", "outer "])
            return f"{text} lateral view {outer}{generator.sql} {alias} as {', '.join(names)}", columns + added
        if form == "lateral":
            inner = writer.scalar()
            return f"{text}, lateral (select {inner.sql} as z) lat", [*columns, Column("z", inner.kind, "lat")]
        if form == "unpivot":
            values = ", ".join(writer.column("number").sql for _ in range(2))
            return f"{text} unpivot (val for var in ({values}))", [Column("val", "number"), Column("var", "text")]
        measures = [writer.aggregate().sql + rng.choice(["", f" as m{at}"]) for at in range(rng.randint(1, 2))]
        key = rng.choice(columns).name
        return f"{text} pivot ({', '.join(measures)} for {key} in ('1', '2' as two))", [Column("two", "number")]

    def subquery(self, outer: list[Column]) -> Expression:
        rng = self.rng
        text, columns = self.source(0)
        inner, both = Expressions(rng, columns), Expressions(rng, columns + outer)
        where = rng.choice(["", f" where {inner.column('number').sql} = {both.column('number').sql}"])
        value = inner.aggregate()
        tested = Expressions(rng, outer).column("number").sql
        return rng.choice(
            [
                Expression(f"(select {value.sql} from {text}{where})", "", value.kind),
                Expression(f"exists (select 1 from {text}{where})", "", "truth"),
                Expression(f"{tested} in (select {inner.column('number').sql} from {text}{where})", "", "truth"),
            ]
        )

    def listed(self, items: Sequence[Expression]) -> Relation:
        texts, columns = [], []
        for item in items:
            name = item.sql.rpartition(".")[2]
            if self.rng.random() < (0.2 if name.isidentifier() else 0.7):
                name = self.fresh("c")
                texts.append(f"{item.sql} {self.rng.choice(['as ', ''])}{name}")
            else:
                texts.append(item.sql)
            columns += [Column(name, item.kind)] * name.isidentifier()
        return ", ".join(texts), columns

    def grouped(self, writer: Expressions) -> tuple[str, list[Column], str]:
        """The items, their columns, and the clauses that follow `WHERE`."""
        rng = self.rng
        keys = [writer.scalar(depth=rng.choice([0, 0, 1])) for _ in range(rng.choice([0, 1, 1, 2, 2]))]
        items = [*(key for key in keys if rng.random() < 0.9), *(writer.aggregate() for _ in range(rng.randint(1, 2)))]
        items += [writer.column()] * (rng.random() < 0.04)
        written = ", ".join(key.sql for key in keys)
        forms = ["{}"] * 6 + ["rollup({})", "cube({})", "{} with rollup", "{} grouping sets (({}), ({}))", "all", "1"]
        form = rng.choice(forms)
        if keys and "(" in form and rng.random() < 0.5:
            items.append(Expression(rng.choice([f"grouping({keys[0].sql})", "grouping_id()"]), "", "number"))
        if rng.random() < 0.1:
            items.append(Expression(f"rank() over (order by {writer.aggregate().sql})", "", "number"))
        text, columns = self.listed(items)
        clauses = f" group by {form.format(written, written, keys[0].sql)}" if keys else ""
        if rng.random() < 0.2:
            clauses += f" having {rng.choice([writer.aggregate(), Expressions(rng, columns).column()]).sql} is not null"
        return text, columns, clauses

    def select(self, depth: int) -> Relation:
        rng = self.rng
        relation = self.source(depth)
        for _ in range(rng.choice([0, 0, 1, 1, 2])):
            relation = self.joined(relation, depth)
        source, columns = self.reshaped(relation) if rng.random() < 0.12 else relation
        writer = Expressions(rng, columns)
        conditions = [writer.scalar("truth").sql, f"({self.subquery(columns).sql}) is not null"]
        where = f" where {rng.choice(conditions)}" if rng.random() < 0.3 else ""
        if rng.random() < 0.35:
            items, shown, clauses = self.grouped(writer)
        else:
            makers = [writer.column] * 4 + [writer.scalar] * 4 + [writer.window] * 2 + [lambda: self.subquery(columns)]
            (items, shown), clauses = self.listed([rng.choice(makers)() for _ in range(rng.randint(1, 3))]), ""
            if shown and rng.random() < 0.08:
                items += f", {Expressions(rng, shown).scalar().sql} as again"
            star = rng.choice([""] * 6 + ["*"] * 3 + [f"{rng.choice(columns or shown).qualifier}.*", "* except (k)"])
            if star.strip(".*") or star == "*":
                items, shown = rng.choice([(star, columns), (f"{star}, {items}", columns + shown)])
        text = f"select {rng.choice([''] * 9 + ['distinct '])}{items} from {source}{where}{clauses}"
        for each in ["*", *(f"{part.sql} as probe" for part in writer.written)]:
            self.probe(f"select {each} from {source}")
        self.probe(text)
        if rng.random() < 0.2:
            key = rng.choice([Expressions(rng, shown).column().sql, writer.column().sql, "1", "all"])
            text += f" order by {key}{rng.choice(['', ' desc', ' limit 5'])}"
        return text, with_alias(shown, "")

    def query(self, depth: int) -> Relation:
        rng = self.rng
        form = rng.choice(["select"] * 6 + ["with", "with", "set"] * (depth > 0))
        if form == "with":
            name, (inner, columns) = self.fresh("cte"), self.query(depth - 1)
            self.views[name] = columns or self.views["t"]
            self.common_tables.append(f"{name} as ({inner})")
            text, shown = self.select(depth - 1)
            del self.views[name]
            return f"with {name} as ({inner}) {text}", shown
        if form == "select":
            return self.select(depth)
        kinds = rng.choices(["number", "number", "text", "time", "array", "struct", "any"], k=rng.randint(1, 3))
        sides = []
        for _ in range(rng.choice([2, 2, 3])):
            source, columns = self.source(depth - 1)
            own = kinds + ["any"] * (rng.random() < 0.03)
            items, shown = self.listed([Expressions(rng, columns).scalar(kind, 1) for kind in own])
            sides.append((f"select {items} from {source}", shown))
            self.probe(sides[-1][0])
        return sides[0][0] + "".join(f" {rng.choice(SET_OPERATORS)} {side}" for side, _ in sides[1:]), sides[0][1]


def program(seed: str, number: int) -> dict[str, Any]:
    rng = random.Random(f"{seed} {number}")
    # The views are part of the source, since all programs share one session.
    setup, views = tables(random.Random(f"{seed} tables {rng.randrange(200)}"))
    registering = "".join(f"{name}.createOrReplaceTempView({name!r})\n" for name in views)
    while True:
        queries = Queries(rng, views)
        try:
            text, _ = queries.query(rng.choice([0, 1, 1, 2]))
        except IndexError:
            continue
        source, *probes = (f"{registering}df = spark.sql({each!r})\n" for each in [text, *queries.probes])
        return {"setup": setup, "source": source, "probes": probes}
