"""The operations that a safe fix may rest on. A new one costs a line here, and `npm run spark:tables -- batches`.

A signature is Python, and is what gets measured unless other code is given. `x` and `y` stand for a column of each
form in turn, or a plain value, and `v` for plain values alone. `mask` is true in every other row. `int` and `str`
take any constant of that class, `any` takes anything or nothing, `...` takes all further arguments, and any other has
to be as it is written. Those after `*` can only be keywords. The prefixes `array` and `value` are for NumPy's arrays
and for single values, and the suffix `if FACT` for a last operand of which the written rows show that much.
"""

from __future__ import annotations

from itertools import product

from tables import signatures
from tables.signatures import each

OPERATORS = "+ - * / // % ** == != < <= > >= & | ^"
DTYPES = """int8 int16 int32 int64 float32 float64 bool str object datetime64[ns] Int32 Int64 Float64 boolean string"""
SPARK_TYPES = "byte short integer long float double boolean string binary date timestamp interval decimal array"
REDUCTIONS = "sum prod mean median min max std var count nunique any all"


def optional(template: str, *options: str) -> list[str]:
    """A signature for each choice of keywords. An option lists the ways to write one of them."""
    choices = product(*(["", *option.split()] for option in options))
    return [template.format("".join(f", {word}" for word in choice if word)) for choice in choices]


def coded(template: str, code: str, names: str) -> dict[str, str]:
    return {template.format(name): code.format(name) for name in names.split()}


# These are measured for every pair of forms that can meet.
PAIRS = {
    **dict.fromkeys(each("x {} y", OPERATORS)),
    **dict.fromkeys(each("x {} y if positive", "// % ** /")),
    **dict.fromkeys(each("np.{}(x, y)", "maximum minimum")),
    **dict.fromkeys(["x.fillna(value=y)", "x.clip(lower=y)", "x.clip(*, upper=y)", "np.where(mask, x, y)"]),
    **dict.fromkeys(each("x.{}(cond=mask, other=y)", "where mask")),
    "np.select(mask, x, y)": "np.select([mask], [x], y)",
    "x.loc[mask] = y": "stored(framed(x), mask, 'x', y)",
}

# These are measured for the commonest forms alone.
COMMON_PAIRS = {
    **dict.fromkeys(each("x.{}(other=y)", "add sub mul div truediv floordiv mod pow subtract multiply divide")),
    **dict.fromkeys(each("x.r{}(other=y)", "add sub mul div truediv floordiv mod pow")),
    **dict.fromkeys(each("x.{}(other=y)", "eq ne lt le gt ge")),
    **dict.fromkeys(each("np.{}(x, y)", "add subtract multiply divide power hypot arctan2 logical_and logical_or")),
    **dict.fromkeys(optional("x.str.cat(others=y{})", "sep=str")),
    **dict.fromkeys(each("array x {} y", OPERATORS)),
    **coded("frame.{}(axis=1)", "pd.DataFrame(dict(x=x, y=y)).{}(axis=1)", REDUCTIONS),
}

TEXT_TESTS = "isdigit isalpha isalnum isnumeric isdecimal isspace islower isupper istitle"
PARTS = """year quarter month day hour minute second microsecond dayofweek dayofyear weekday day_of_week day_of_year
    days_in_month date days seconds is_month_start is_month_end is_quarter_start is_quarter_end is_year_start
    is_year_end is_leap_year"""
MATCHING = ["case=True case=False", "na=True na=False"]
PATTERNS = "regex=True regex=False"
OLD_VALUES = {
    "int": "1",
    "float": "1.0",
    "inf": "np.inf",
    "str": "'a'",
    "bool": "True",
    "nan": "np.nan",
    "None": "None",
}
COERCING = "errors='coerce' errors='raise'"

COLUMNS = {
    **dict.fromkeys(["-x", "~x", "abs(x)", "round(x)", "round(x, int)", "x.round()", "x.round(decimals=int)"]),
    **dict.fromkeys(each("x.{}()", "abs isna isnull notna notnull dropna to_numpy")),
    **dict.fromkeys(each("pd.{}(x)", "isna isnull notna notnull")),
    **dict.fromkeys(each("np.{}(x)", f"{signatures.UFUNCS} absolute fabs")),
    **dict.fromkeys(["np.round(x, int)", "x.values", "x.isin([v])", "x.between(v, v)"]),
    **dict.fromkeys(each("x.{}(cond=mask)", "where mask")),
    **dict.fromkeys(each("x.astype('{}')", DTYPES)),
    **dict.fromkeys(each("array x.astype('{}')", "int32 int64 float32 float64 bool str")),
    **dict.fromkeys(["array -x", "array ~x", "array x.round()", "array x.round(decimals=int)"]),
    "x.astype('datetime64[ns]') if dated": None,
    **{f"x.replace({name}, v)": f"x.replace({old}, y)" for name, old in OLD_VALUES.items()},
    "x.replace(str, v, regex=True)": None,
    **{f"x.map({{{name}: v}})": f"x.map({{{OLD_VALUES[name]}: y}})" for name in ("int", "float", "str", "bool")},
    "new.loc[mask] = x": "stored(framed(mask), mask, 'new', x)",
    "frame.round()": "framed(x).round()['x']",
    "frame.round(decimals=int)": "framed(x).round(1)['x']",
    # Text
    **dict.fromkeys(each("x.str.{}()", "upper lower title capitalize casefold swapcase strip lstrip rstrip len split")),
    **dict.fromkeys(each("x.str.{}()", TEXT_TESTS)),
    **dict.fromkeys(each("x.str.{}(str)", "strip lstrip rstrip count find")),
    **dict.fromkeys(optional("x.str.split(str, *{})", "n=int", PATTERNS)),
    **dict.fromkeys(optional("x.str.contains(str, *{})", *MATCHING, PATTERNS)),
    **dict.fromkeys(optional("x.str.match(str, *{})", *MATCHING) + optional("x.str.fullmatch(str, *{})", *MATCHING)),
    **dict.fromkeys(optional("x.str.startswith(str{})", MATCHING[1]) + optional("x.str.endswith(str{})", MATCHING[1])),
    **dict.fromkeys(optional("x.str.replace(str, str, *{})", "n=int", "case=False", PATTERNS)),
    **dict.fromkeys([*each("x.str.{}(int)", "slice zfill repeat center ljust rjust"), "x.str.slice(int, int)"]),
    **dict.fromkeys(each("x.str.{}(int, fillchar=str)", "center ljust rjust")),
    **dict.fromkeys(["x.str[int]", "x.str[0]", "x.str[-1]", "x.str[0] if filled", "x.str[-1] if filled"]),
    "x.str[slice]": "x.str[1:3]",
    # Times
    **dict.fromkeys(each("x.dt.{}", PARTS)),
    **dict.fromkeys(each("x.dt.{}()", "normalize day_name month_name total_seconds")),
    **coded("x.dt.{}(str)", "x.dt.{}('D')", "floor ceil round"),
    "x.dt.strftime(str)": "x.dt.strftime('%Y %H')",
    **dict.fromkeys(optional("pd.to_datetime(x{})", COERCING) + optional("pd.to_datetime(x{}) if dated", COERCING)),
    **{one: one.replace("=str", "='%Y-%m-%d'") for one in optional("pd.to_datetime(x, *, format=str{})", COERCING)},
    **{one: one.replace("=str", "='s'") for one in optional("pd.to_datetime(x, *, unit=str{})", COERCING)},
    # A column as the mask of each operation that takes one, and what is left of a column that is filtered
    "x[mask]": None,
    "frame[x]": "framed(x)[x]['other']",
    "frame.loc[x]": "framed(x).loc[x]['other']",
    "frame.loc[x] = 0": "stored(framed(x), x, 'other', 0)",
    "frame.loc[x, 'new'] = 0": "stored(framed(x), x, 'new', 0)",
    **coded("other.{}(x)", "framed(x)['other'].{}(x, 0)", "where mask"),
    "np.where(x)": "np.where(x, 1, 0)",
    "np.select(x)": "np.select([x], [1], 0)",
    # What a function is given for each value or row, and what pandas makes of its results, with or without a null
    **coded("x.{}(function)", "x.{}(seen)", "map apply"),
    "frame.map(function)": "framed(x).applymap(seen)['x']",
    "frame.apply(function)": "framed(x).apply(lambda column: column)['x']",
    "frame.transform(function)": "framed(x).transform(lambda column: column)['x']",
    "frame.apply(function, axis=1)": "framed(x, 'a').apply(seen_in_row, axis=1)",
    "numbers.apply(function, axis=1)": "framed(x).apply(seen_in_row, axis=1)",
    "booleans.apply(function, axis=1)": "framed(x, True).apply(seen_in_row, axis=1)",
    "results(x)": "packed(x, np.ones(len(x), bool), None)",
    **{f"results(x, {name})": f"packed(x, mask, NULLS['{name}'])" for name in ("None", "NaN", "NA", "NaT")},
    # What Spark makes of a returned column
    **dict.fromkeys(each("returned(x, '{}')", SPARK_TYPES)),
    # One answer for the whole column
    **dict.fromkeys(["len(x)", "x.dtype", "x.dtypes", "x.shape", "x.size", "x.empty", "x.name", "x.iloc[0]"]),
    "frame.dtypes": "str(framed(x).dtypes)",
    **coded("pd.api.types.is_{}_dtype(x)", "pd.api.types.is_{}_dtype(x)", "object bool integer float numeric"),
    "frame.select_dtypes('number')": "framed(x).select_dtypes('number').shape[1]",
    # These look at other rows, which a function that is given a whole group may do.
    **dict.fromkeys(each("x.{}()", f"{REDUCTIONS} cumsum cumprod cummax cummin rank pct_change ffill bfill")),
    **dict.fromkeys(each("x.{}()", "duplicated diff shift quantile")),
    **dict.fromkeys(each("np.{}(x)", "sum prod mean median min max std var cumsum")),
    **dict.fromkeys(["x.shift(periods=int)", "x.diff(periods=int)", "sum(x)", "min(x)", "max(x)"]),
    **dict.fromkeys(["x.std(*, ddof=int)", "x.var(*, ddof=int)"]),
    "x.quantile(q=any)": "x.quantile(0.25)",
    "x.rank(...)": "x.rank(method='dense', ascending=False)",
    **coded("x.{}(...)", "x.{}(2)", "head tail"),
    **coded("x.{}(...)", "x.to_frame('x').{}(2, 'x')['x']", "nlargest nsmallest"),
    **coded("x.{}(...)", "x.{}()", "sort_values drop_duplicates"),
    "x.sort_index(...)": "x.sort_index(ascending=False)",
    "x.iloc[slice]": "x.iloc[1:]",
}

# These are expected to move a column as it is. Where one does not, it gets no entry.
MOVES = {
    **dict.fromkeys(["x.copy(deep=any)", "x.rename(index=any)", "x.rename_axis(mapper=any)"]),
    "x.pipe(...)": "x.pipe(lambda same: same)",
    "x.to_frame(name=any)": "x.to_frame('x')['x']",
    "x.index": "x.set_axis(framed(x).index)",
    **coded("frame.{}", "labelled(x, framed(x).{})", "columns keys()"),
    "frame.assign(...)": "framed(x).assign(new=x)['new']",
    "frame.add_prefix(any)": "framed(x).add_prefix('a')['ax']",
    "frame.add_suffix(any)": "framed(x).add_suffix('a')['xa']",
    "frame.filter(...)": "framed(x).filter(['x'])['x']",
    "frame.rename(...)": "framed(x).rename(columns=str.upper)['X']",
    "frame.insert(...)": "inserted(framed(x), x)",
    "frame.pop(item=any)": "framed(x).pop('x')",
    "frame.items()": "dict(framed(x).items())['x']",
    "frame.set_index(...)": "framed(x).set_index('other')['x'].set_axis(x.index)",
    "frame.drop(*, columns=any, inplace=any, errors=any)": "framed(x).drop(columns='other')['x']",
    **coded("frame.drop(labels=any, axis={}, ...)", "framed(x).drop('other', axis={})['x']", "1 'columns'"),
    "pd.DataFrame(data=any, index=any, columns=any)": "pd.DataFrame(dict(x=x, y=1), x.index)['x']",
    "pd.DataFrame.from_dict(data=any)": "pd.DataFrame.from_dict(dict(x=x))['x']",
    "pd.Series(data=any, index=any, *, name=any)": "pd.Series(x, x.index)",
}

CLASSES = {"str": "type('')", "int, float": "(type(1), float)"}

# Single values are looked up only where one of them may be an integer in one batch and a float or `pd.NA` in another.
VALUES = {
    **{f"value {one}": None for one in signatures.VALUES if one != "hash(x)"},
    **dict.fromkeys(each("value x {} y", "<= > >=")),
    **{f"value isinstance(x, {name})": f"isinstance(x, {of})" for name, of in CLASSES.items()},
    **dict.fromkeys(each("value {}(x)", "int str Decimal pd.isna pd.isnull pd.notna pd.notnull")),
    **dict.fromkeys(each("value {}(x, y)", "min max pow")),
    **dict.fromkeys(
        ["value not x", "value x is None", "value x in [y]", "value {2: 1}.get(x)", "value [1, 2, 3, 4][x]"]
    ),
}
