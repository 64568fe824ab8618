"""The functions that programs hand to pandas-on-Spark: of a frame, a series, a row or a value."""

from __future__ import annotations

import ast
from textwrap import indent

from grammar.expressions import Scope
from grammar.scalars import SCALARS
from grammar.series import SERIES
from grammar.statements import draw_step, statement, write_step


def frame_body(scope: Scope, returns: str, is_lambda: bool) -> list[str]:
    effects = ["adds"] * 5 + (["keeps", "keeps", "filters", "drops"] if returns == "frame" or scope.chance(0.3) else [])
    if is_lambda and returns != "series":
        first = write_step(scope, draw_step(scope, [*effects, "ends"], as_expression=True))
        return [f"return {first}"]
    lines = [statement(scope, ["filters"])] if returns == "frame" and scope.chance(0.3) else []
    for number in range(0 if is_lambda else scope.depth() + scope.chance(0.3)):
        lines += [local(scope, number)] if scope.chance(0.2) else []
        lines.append(statement(scope, effects))
        if scope.chance(scope.daring * 0.1):
            lines.append(f"if {scope.random.choice(['pdf.empty', 'len(pdf) == 0'])}:\n    return pdf")
    if returns == "series":
        return [*lines, f"return {some_expression(scope)}"]
    return [*lines, f"return {write_step(scope, draw_step(scope, ['ends'])) if scope.chance(0.4) else 'pdf'}"]


def some_expression(scope: Scope) -> str:
    depth = scope.depth()
    return scope.expression(scope.some_kind(depth), depth)


def local(scope: Scope, number: int) -> str:
    depth = scope.depth()
    kind = scope.some_kind(depth)
    text = f"part{number} = {scope.expression(kind, depth)}"
    scope.leaves = {**scope.leaves, f"part{number}": kind}
    return text


def plain_body(scope: Scope, parameter: str, is_lambda: bool) -> list[str]:
    """The body of a function of a series, a row or a value."""
    is_scalar = scope.table is SCALARS
    lines = [] if is_lambda else [local(scope, number) for number in range(scope.depth() - 1)]
    depth = scope.depth()
    kind = scope.some_kind(depth)
    value = scope.expression(kind, depth)
    if parameter == "row" and scope.chance(0.5):
        value = f"pd.Series({{'c': {value}, 'd': {some_expression(scope)}}})"
    fallback = scope.random.choice(["None", scope.literal(kind.upper())])
    if parameter == "value" and scope.chance(0.45):
        test = scope.random.choice(["pd.isna(value)", "pd.isna(value)", "value is None", "not value"])
        if is_lambda:
            return [f"return {fallback} if {test} else {value}"]
        lines.insert(0, f"if {test}:\n    return {fallback}")
    if is_scalar and not is_lambda and scope.chance(0.3):
        lines.append(f"if {scope.expression('bool', 1)}:\n    return {scope.expression(kind, scope.depth())}")
    if not is_lambda and scope.chance(scope.daring * 0.3):
        fallback = fallback if is_scalar else scope.expression(kind, 1)
        return [*lines, f"try:\n    return {value}\nexcept Exception:\n    return {fallback}"]
    return [*lines, f"return {value}"]


def function(scope: Scope, columns: dict[str, str], given: str, returns: str) -> tuple[str, str]:
    """The definition, if the function has one, and the text that stands for the function in the call."""
    is_lambda = scope.chance(0.35)
    parameter = {"frame": "pdf", "series": "col", "columns": "col"}.get(given, given)
    if given in ("frame", "row"):
        scope.frame, scope.columns = parameter, columns
    else:
        scope.leaves = {parameter: next(iter(columns.values()))}
    scope.table = SCALARS if returns == "value" else SERIES
    lines = frame_body(scope, returns, is_lambda) if given == "frame" else plain_body(scope, parameter, is_lambda)
    if is_lambda:
        return "", ast.unparse(ast.parse(f"lambda {parameter}: {lines[0][len('return ') :]}"))
    return ast.unparse(ast.parse(f"def work({parameter}):\n" + indent("\n".join(lines), "    "))), "work"
