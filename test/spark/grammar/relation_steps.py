"""Calls that merge, concatenate, group and reshape the frame `p`, written from the API of the two libraries."""

from __future__ import annotations

import dataclasses
from random import Random
from typing import Any

REDUCTIONS = """sum sum sum mean mean count count min max first last median std var sem prod nunique size size any all
    skew quantile idxmin idxmax""".split()
RUNNING = "cumsum cumprod cummax cummin cumcount ngroup rank shift diff ffill bfill pct_change head tail".split()
WINDOWED = "sum sum mean mean count min max std var median skew kurt quantile".split()
SQL_FUNCTIONS = "avg stddev variance collect_list collect_set approx_count_distinct kurtosis".split()
OPTIONS = {
    "sum prod min max first last": ["numeric_only=True", "min_count=1", "min_count=2"],
    "mean median skew idxmin": ["numeric_only=True", "numeric_only=False"],
    "std var sem": ["ddof=0", "ddof=2", "numeric_only=True"],
    "nunique": ["dropna=False"],
    "any all": ["skipna=False"],
    "quantile": ["0.25", "[0.5]"],
    "rank": ["method='dense'", "'first'", "'min'", "ascending=False", "pct=True", "na_option='top'"],
    "shift diff": ["-1", "2", "0", "periods=9", "fill_value=0"],
    "ffill bfill": ["limit=1"],
    "head tail": ["1", "2", "0", "-1"],
    "cumcount ngroup": ["ascending=False"],
}


@dataclasses.dataclass
class Steps:
    """It knows the labels of `p`, and those of the other frame, `b`."""

    rng: Random
    library: str
    labels: list[Any]
    levels: list[Any]
    others: list[Any]

    def one(self, *choices: str) -> str:
        return self.rng.choice(choices)

    def options(self, *choices: str, local: tuple[str, ...] = (), chance: float = 0.2) -> str:
        """Some of the keywords, each after a comma. Those that only pandas has are seldom given to the other."""
        offered = [*choices, *(local if self.library == "pd" or self.rng.random() < 0.05 else ())]
        chosen = {each.partition("=")[0]: each for each in offered if self.rng.random() < chance}
        return "".join(f", {each}" for each in chosen.values())

    def label(self) -> Any:
        return "missing" if self.rng.random() < 0.01 or not self.labels else self.rng.choice(self.labels)

    def key(self) -> Any:
        keys = [each for each in [*self.labels, *self.levels] if str(each) in ("k", "j")]
        return self.rng.choice(keys) if keys and self.rng.random() < 0.85 else self.label()

    def value(self) -> Any:
        values = [each for each in self.labels if str(each) not in ("k", "j")]
        return self.rng.choice(values) if values and self.rng.random() < 0.9 else self.label()

    def values(self) -> list[Any]:
        return list(dict.fromkeys(self.value() for _ in range(self.rng.randint(1, 3))))

    def keys(self) -> list[Any]:
        return list(dict.fromkeys(self.key() for _ in range(self.rng.randint(1, 3))))

    def call(self, name: str) -> str:
        own = [each for names, choices in OPTIONS.items() if name in names.split() for each in choices]
        return f"{name}({self.one(*own) if own and self.rng.random() < 0.4 else ''})"

    def how(self) -> str:
        return self.one("", *(f", how={how!r}" for how in "inner left left right outer outer".split()))

    def merge(self) -> str:
        key, other = self.key(), self.rng.choice(self.others)
        left, right, keys = self.rng.choice(
            [
                *[("p", "b", ", on='k'")] * 4,
                ("p", "b", f", on={self.keys()}"),
                ("p", "b", ""),
                ("p", "p", f", on={key!r}"),
                ("p", "b", f", left_on={key!r}, right_on={other!r}"),
                ("p", "b.rename(columns={'k': 'm'})", ", left_on='k', right_on='m'"),
                ("p", "b.set_index('k')", f", left_on={key!r}, right_index=True"),
                ("p", "b.set_index('k')", ", on='k'"),
                ("p", "b.groupby('k').size().rename('n')", ", left_on='k', right_index=True"),
                (f"p.set_index({key!r})", "b", ", left_index=True, right_on='k'"),
                (f"p.set_index({key!r})", "b.set_index('k')", ", left_index=True, right_index=True"),
                ("p", "b", ", left_index=True, right_index=True"),
            ]
        )
        suffixes = self.one("('_l', '_r')", "['', '_b']", "(None, '_b')", "('', '')")
        local = ("sort=True", "indicator=True", "indicator='side'", self.one("validate='m:1'", "validate='one_to_one'"))
        rest = ", how='cross'" if self.rng.random() < 0.04 else keys + self.how()
        rest += self.options(f"suffixes={suffixes}", local=local, chance=0.15)
        return self.one(*[f"{left}.merge({right}{rest})"] * 3, f"{self.library}.merge({left}, {right}{rest})")

    def join(self) -> str:
        left, right = self.rng.choice(
            [
                ("p", "b"),
                ("p", f"b[{self.rng.choice(self.others)!r}].rename('n')"),
                ("p", f"b.set_index('k'), on={self.key()!r}"),
                ("p", f"p.groupby({self.keys()}).size().rename('n'), on={self.keys()}"),
                (f"p.set_index({self.key()!r})", "b.set_index('k')"),
                (f"p.set_index({self.keys()})", f"p.groupby({self.keys()}).count()"),
            ]
        )
        suffixes = self.one("", ", rsuffix='_r'", ", rsuffix='_r'", ", lsuffix='_l', rsuffix='_r'")
        return f"{left}.join({right}{self.how()}{suffixes}{self.options(local=('sort=True',))})"

    def concat(self) -> str:
        series = [f"p[{self.label()!r}]", f"b[{self.rng.choice(self.others)!r}]", f"p[{self.label()!r}].rename(None)"]
        frames = ["p", "b", "b", "p.head(2)", f"p[{self.values()}]", "b.add_suffix('2')", "b.set_index('k')", "None"]
        frames += ["pd.DataFrame()", "p.head(0)"] * (self.library == "pd")
        pool = self.rng.choice([frames, frames, frames, series, frames + series])
        parts = ["p" if pool is frames else series[0], *self.rng.sample(pool, self.rng.randint(0, 2))]
        self.rng.shuffle(parts)
        keys = f"keys={list('pqr'[: len(parts)])}" + self.one("", ", names=['part']")
        options = self.options("axis=1", "join='inner'", "ignore_index=True", "sort=True", chance=0.3)
        return f"{self.library}.concat([{', '.join(parts)}]{options}{self.options(local=(keys,), chance=0.1)})"

    def grouped(self, choices: str = "nsl") -> str:
        """`choices` has `n` to choose no columns, `s` for a series and `l` for a list."""
        key = self.key()
        by = self.one(*[repr(key)] * 4, *[repr(self.keys())] * 3, f"p[{key!r}]", f"[p[{key!r}].isna(), {self.key()!r}]")
        options = self.options("as_index=False", "dropna=False", local=("sort=False", "observed=True"))
        choice = self.rng.choice(choices)
        if choice == "s" and self.rng.random() < 0.15:
            return f"p[{self.value()!r}].groupby({self.one(f'p[{key!r}]', 'level=0')})"
        chosen = {"n": "", "s": self.one(f"[{self.value()!r}]", f".{self.value()}"), "l": f"[{self.values()}]"}
        return f"p.groupby({by}{options}){chosen[choice]}"

    def function(self) -> str:
        rarer = SQL_FUNCTIONS if self.library == "ps" else []
        if self.library == "pd" and self.rng.random() < 0.2:
            own = [
                "lambda s: s.max() - s.min()",
                "lambda s: s.iloc[0]",
                "lambda s: s.mean()",
                "lambda s: (s > 1).any()",
            ]
            return self.one("np.sum", "np.mean", "np.max", "np.std", "max", "sum", "len", "list", "'-'.join", *own)
        return repr(self.rng.choice(REDUCTIONS[:14] * 2 + REDUCTIONS + rarer))

    def functions(self) -> str:
        return f"[{', '.join(dict.fromkeys(self.function() for _ in range(self.rng.randint(1, 3))))}]"

    def reduce(self) -> str:
        return f"{self.grouped()}.{self.call(self.rng.choice(REDUCTIONS))}"

    def agg(self) -> str:
        pairs = [f"({each!r}, {self.function()})" for each in [self.value(), self.label()]]
        names = self.rng.sample(["n", "total", "x", "k"], 2)
        flat = ", ".join(f"{each!r}: {self.function()}" for each in dict.fromkeys([*self.values(), self.label()]))
        listed = ", ".join(f"{each!r}: {self.one(self.function(), self.functions())}" for each in self.values())
        wrapper = self.one("", f"{self.library}.NamedAgg")
        return self.one(
            f"{self.grouped()}.agg({self.function()})",
            f"{self.grouped()}.agg({self.functions()})",
            f"{self.grouped('nnnl')}.agg({{{flat}}})",
            f"{self.grouped('n')}.aggregate({{{listed}}})",
            f"{self.grouped('n')}.agg({names[0]}={pairs[0]}, {names[1]}={wrapper}{pairs[1]})",
            f"{self.grouped('s')}.agg({names[0]}={self.function()})",
        )

    def per_row(self) -> str:
        name = self.rng.choice([*REDUCTIONS, "cumsum", "rank", "ffill", "shift"])
        transform = [f"{self.grouped('nssl')}.transform({name!r})"] * (self.library == "pd")
        return self.one(f"{self.grouped('nssl')}.{self.call(self.rng.choice(RUNNING))}", *transform)

    def window(self) -> str:
        source = self.one("p", f"p[{self.value()!r}]", f"p[{self.values()}]", self.grouped("nssl"))
        options = self.options("min_periods=1", "min_periods=0", local=("center=True",), chance=0.3)
        window = self.one(*[f"rolling({self.rng.randint(1, 4)}{options})"] * 3, "expanding()", "expanding(2)")
        name = self.rng.choice(WINDOWED)
        return f"{source}.{window}.{'quantile(0.5)' if name == 'quantile' else self.call(name)}"

    def value_counts(self) -> str:
        source = self.one(*[f"p[{self.label()!r}]"] * 3, "p", f"p[{self.keys()}]", self.grouped("ssn"))
        options = self.options("normalize=True", "dropna=False", "sort=False", "ascending=True")
        return f"{source}.value_counts({options[2:]})"

    def melt(self) -> str:
        options = self.options(
            f"id_vars={self.one(repr(self.key()), repr(self.keys()))}", f"value_vars={self.values()}", chance=0.75
        )
        options += self.options(
            "var_name='what'", self.one("value_name='v'", "value_name='x'"), local=("ignore_index=False",)
        )
        return self.one(f"p.melt({options[2:]})", f"{self.library}.melt(p{options})")

    def pivot(self) -> str:
        index, columns = self.rng.sample(["k", "j"], 2) if self.rng.random() < 0.8 else (self.key(), self.label())
        values = self.one(*[f", values={self.value()!r}"] * 3, f", values={self.values()}", "")
        aggfunc = self.one(*[self.function()] * 4, self.functions(), f"{{{self.value()!r}: {self.function()}}}")
        filling = self.one("0", "0", "0.5")
        options = self.options(f"aggfunc={aggfunc}", f"fill_value={filling}", chance=0.5)
        options += self.options(local=("margins=True", "dropna=False", "sort=False"), chance=0.03)
        return self.one(
            *[f"p.pivot_table(index=[{index!r}], columns={columns!r}{values}{options})"] * 3,
            f"p.pivot_table(index={index!r}{values}{options})",
            f"p.pivot(index={index!r}, columns={columns!r}{values})",
            f"p.pivot(columns={columns!r}{values})",
            f"p.groupby([{index!r}, {columns!r}])[{self.value()!r}].{self.call(self.rng.choice(REDUCTIONS))}"
            f".unstack({self.one('', '0', f'fill_value={filling}')})",
        )

    def relation(self) -> str:
        """A statement with one of the calls that this family is about."""
        makers = [self.merge] * 4 + [self.reduce, self.agg] * 3 + [self.concat, self.pivot, self.per_row] * 2
        make = self.rng.choice([*makers, self.join, self.window, self.value_counts, self.melt])
        if make in (self.per_row, self.window) and self.rng.random() < 0.3:
            return f"p['new'] = {make()}" + self.one("", "", ".reset_index(level=0, drop=True)") * (make == self.window)
        return f"p = {make()}"

    def aside(self) -> str:
        """A statement whose result shows which rows the one before it left, in which order, and with which values."""
        label = self.label()
        return self.one(
            f"p = p.head({self.rng.randint(1, 2)})",
            "p = p.tail(1)",
            "p = p.dropna()",
            f"mask = p[{label!r}] > {self.one('1', '2', '0.5')}\np = p[mask]",
            f"p = p[p[{label!r}].notna()]",
            f"p = p.sort_values({self.one(repr(label), repr(self.keys()))})",
            f"p['ratio'] = p[{self.value()!r}] / p[{self.value()!r}]",
            "p = p.fillna(0)",
            "p = p.sample(frac=1.0, random_state=1)",
        )

    def flatten(self) -> str:
        """A statement for a frame whose labels have several levels."""
        label = self.label()
        return self.one(
            "p.columns = ['_'.join(map(str, each)).strip('_') for each in p.columns]",
            "p.columns = [f'{first}_{second}' for first, second in p.columns.values]",
            "p.columns = p.columns.map('_'.join)",
            "p.columns = p.columns.to_flat_index().map('{0[0]}-{0[1]}'.format)",
            "p.columns = p.columns.droplevel(0)",
            "p.columns = p.columns.get_level_values(-1)",
            "p = p.droplevel(0, axis=1)",
            f"p.columns = {[f'c{at}' for at in range(len(self.labels))]}",
            f"p = p[{label!r}]",
            f"p = p[{label[0]!r}]",
            f"p = p.sort_values([{label!r}])",
        )
