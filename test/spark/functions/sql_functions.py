"""Measures each built-in function of SQL, for each number of arguments that it takes."""

from __future__ import annotations

from typing import Any

from functions.overloads import Call, Overload, Samples

# Rules of the checker resolve these, or they cannot stand alone. Only their kind is recorded.
UNMEASURED = """array struct named_struct map in when if nvl nvl2 ifnull nullif between decode least grouping
    grouping_id window session_window window_time reflect try_reflect java_method == != <> ! from_json from_csv
    from_xml rand randn random""".split()

# What these give depends on both types, so every pair is tried.
PAIRED = "+ - * / % div = < <=> coalesce greatest concat try_add try_subtract try_multiply try_divide".split()

CAST_TYPES = {
    **{name: name for name in "byte short integer long float double string binary boolean date timestamp".split()},
    "timestamp_ntz": "timestamp_ntz",
    "decimal": "decimal(38,0)",
    "days": "interval day",
    "duration": "interval day to second",
    "clock": "interval hour",
    "months": "interval year to month",
}

# The operations that are no functions, by their names in the table.
FORMS = {
    **{f"{sign}/1": f"{sign} a" for sign in "-+"},
    **{f"{cast} {kind}/1": f"{cast}(a AS {ddl})" for kind, ddl in CAST_TYPES.items() for cast in ["cast", "try_cast"]},
}

MOST_ARGUMENTS = 7


def entries(samples: Samples, name: str, kind: str) -> dict[str, Any]:
    """The keys are such as `upper/1`. A function of any number of arguments is measured up to two, as `hash/2+`."""
    if name in UNMEASURED or kind in ("window", "generator"):
        return {}

    def overload(count: int) -> Overload:
        return Overload(samples, name, FORMS.get(f"{name}/{count}", f"`{name}`({', '.join('a' * count)})"), count)

    is_variadic = " " not in name and all(overload(MOST_ARGUMENTS + more).has_arity() for more in (1, 2))
    found: dict[str, Any] = {}
    bases: list[Call] = []
    for count in [1] if " " in name else range(3 if is_variadic else MOST_ARGUMENTS + 1):
        tried = overload(count)
        bases = tried.bases(bases) if tried.has_arity() else []
        entry = tried.entry(bases, name in PAIRED) if bases else None
        if entry:
            found[f"{name}/{count}{'+' * (is_variadic and count == 2)}"] = entry
    return found
