"""Random programs that alias, rebind and mutate what a hint reads, in every kind of control flow."""

from __future__ import annotations

import random
import re
from textwrap import indent
from typing import Iterator

START = """A = ["a", "b"]
B = ["c"]
C = A
T = int
D = {"k": B, "t": float}
class K:
    cols = ["k"]
    def grow(self):
        self.cols.append("g")
def g(x=B):
    return x
def h(x=None):
    return A
"""

# $L is a list variable, $E a list expression, $S a string, $T a type, $Q a condition and $F a function.
CHOICES = {
    "L": ["A", "B", "C"],
    "E": [
        *["$L"] * 8,
        *("[$S]", "[$S, $S]", "$L + $L", "$L[:]", "$L[1:]", "list($L)", "$L.copy()", "sorted($L)", "[*$L, $S]"),
        *('D["k"]', "K.cols", "K().cols", "($E if $Q else $E)", "($L or $L)", "($L, $L)[1]", "$F($L)", "$F()"),
        *("[c + $S for c in $L]", "[c for c in $L if $Q]", "vendor.same($L)", "[$L][0]", 'D.get("k")'),
        *("(lambda: $L)()", "max([$L, $L], key=len)", "next(iter([$L]))", "[x for x in [$L] if $Q or 1][0]"),
    ],
    "S": ['"p"', '"q"', '"r"', 'f"n{len($L)}"', '"_".join($L)[:5]'],
    "T": ["int", "str", "float", "T", 'D["t"]'],
    "Q": ["FLAG", "not FLAG", "True", "False", "len($L) > 2", '"p" in $L', "T is int", "$L is $L", "$L == $L"],
    "F": ["g", "h"],
}
SIMPLE = [
    *["$L = $E", "$E.append($S)", "T = $T"] * 3,
    *("$L += [$S]", "$L.extend($E)", "$L.insert(0, $S)", "$L.reverse()", "$L.sort()", "$L[0] = $S", "del $L[2:]"),
    *("$L[:1] = [$S, $S]", "$L, $L = $L, $L", 'D["k"] = $E', 'D["t"] = $T', "D.update(t=$T)", "K.cols = $E"),
    *("$F($E)", "$F()", "print($E)", "len($E)", "$Q and $L.append($S)", "[$L.append(c) for c in 'uv']"),
    *("(T := $T)", "_, *$L = [$S] + $L", "vendor.grow($E)", "vendor.call($F)", "vendor.register($F)", "K().grow()"),
    *("vendor.run_registered()", "vendor.fail_if(FLAG and D.get('in try'))", "g = h", "list(map($F, [$L]))"),
]
COMPOUND = [
    "if $Q:\n@",
    "if $Q:\n@else:\n@",
    "for _ in range(2):\n@",
    "for _ in vendor.same([1] if FLAG else []):\n@",
    "for $L in [$L, $L]:\n@",
    "for _ in range(3):\n@    if $Q:\n        break\n@else:\n@",
    "for _ in range(2):\n    if $Q:\n        continue\n@",
    "while len(A) < 3:\n    A = A + [$S]\n",
    "try:\n@    vendor.fail_if(FLAG)\n@except ValueError:\n@",
    "try:\n@except ValueError:\n@else:\n@finally:\n@",
    "try:\n@    if $Q:\n        raise ValueError\n@except ValueError:\n    pass\n",
    "with vendor.quiet():\n@    vendor.fail_if(FLAG)\n@",
    "match vendor.same(FLAG):\n  case None:\n@  case _:\n@",
]
FUNCTIONS = [
    "def $F(x=$L):\n    global A, B, C, T, g\n@    return $L\n",
    "def $F(x=$L):\n    global A, B, C, T, g\n    if $Q:\n        return x\n@    return [$S]\n",
    "def $F(x=$L):\n    x.append($S)\n    return x\n",
    "@vendor.register\ndef $F(x=$L):\n    $L.append($S)\n    return x\n",
]
HINT = "def f(pdf) -> ps.DataFrame[zip($L + $L, [T, D['t']] * 40)]: ...\n"
SHARED = "from shared import A, B, C, T, D, K, g, h\n"
OTHER_FILES = "--- shared.py\n{start}{after}--- plugin.py\n" + SHARED + "{before}--- loader.py\nimport plugin\n"
LAYOUTS = [
    ("{start}{before}{hint}{after}", "f"),
    ("{start}{before}{hint}{after}", "f"),
    ("from __future__ import annotations\n{start}{before}{hint}vendor.ask(f)\n{after}", "f"),
    ("{start}def outer():\n    {hint}    return f\n{before}vendor.ask(outer())\n{after}f = outer()\n", "outer.f"),
    ("{start}{before}class Job:\n    {hint}{after}f = Job.f\n", "Job.f"),
    (SHARED + "import {module}\n{after}{hint}" + OTHER_FILES, "f"),
]


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)

    def fill(self, template: str) -> str:
        return re.sub(r"\$([A-Z])", lambda hole: self.fill(self.random.choice(CHOICES[hole[1]])), template)

    def statement(self, depth: int) -> str:
        roll = self.random.random()
        if roll < 0.7 or depth == 2:
            return self.fill(self.random.choice(SIMPLE)) + "\n"
        template = self.fill(self.random.choice(FUNCTIONS if roll > 0.9 and depth == 0 else COMPOUND))
        return re.sub(r"@(?!vendor)", lambda _: indent(self.block(2, depth + 1), "    "), template)

    def block(self, most: int, depth: int = 0) -> str:
        return "".join(self.statement(depth) for _ in range(self.random.randint(1, most)))

    def program(self) -> tuple[str, str]:
        layout, function = self.random.choice(LAYOUTS)
        parts = {"start": START, "before": self.block(5), "hint": self.fill(HINT), "after": self.block(1)}
        return layout.format(module=self.random.choice(["plugin", "loader", "shared"]), **parts), function


def random_programs(seed: int, count: int) -> Iterator[tuple[str, str]]:
    """The text of each program, and the dotted name of its function."""
    generator = Generator(seed)
    return (generator.program() for _ in range(count))
