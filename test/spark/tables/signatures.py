"""The operations in the table. A new one costs a line here, and `npm run spark:tables`.

`x` and `y` stand for a column of each type in turn. In pandas' operators they also stand for plain values, and
`v` for those alone. `int` and `str` stand for a literal whose value cannot change the type of the result.
"""

from __future__ import annotations


def each(template: str, names: str) -> list[str]:
    return [template.format(name) for name in names.split()]


SERIES = [
    *each("x {} y", "+ - * / // % ** == != < & |"),
    "-x",
    "~x",
    *each("x.{}()", "abs isna notna round"),
    "x.round(int)",
    "x.fillna(v)",
    "x.isin([v])",
    "x.between(v, v)",
    *each("x.str.{}()", "upper lower title capitalize strip lstrip rstrip len isdigit"),
    *each("x.str.{}(str)", "contains startswith endswith"),
    "x.str.replace(str, str)",
    "x.str.slice(int, int)",
    "x.str.zfill(int)",
    *each("x.dt.{}", "year quarter month day hour minute second dayofweek dayofyear date"),
    "x.dt.strftime(str)",
]

UFUNCS = """abs sqrt cbrt square exp expm1 log log2 log10 log1p sin cos tan tanh arctan radians degrees
    floor ceil trunc rint round sign negative isnan isinf isfinite logical_not"""

# What only pandas itself is asked. `mask(x)` is true of some rows, and false of others.
PANDAS = [
    *SERIES,
    *each("np.{}(x)", UFUNCS),
    "np.round(x, int)",
    *each("np.{}(x, y)", "maximum minimum hypot arctan2 logical_and logical_or"),
    "np.where(mask(x if hasattr(x, 'isna') else y), x, y)",
    "x ^ y",
    "x.where(mask(x), y)",
    *each("x.{}()", "cumsum cumprod cummax cummin rank pct_change ffill bfill duplicated"),
    *each("x.{}()", "sum prod mean median min max std var count nunique any all"),
    *each("x.str.{}()", "casefold swapcase split isalpha isalnum isnumeric isdecimal isspace islower isupper istitle"),
    *each("x.str.{}(str)", "strip lstrip rstrip split count find match fullmatch"),
    *each("x.str.{}(int)", "slice repeat center ljust rjust"),
    *each("x.dt.{}", "weekday day_of_week day_of_year days_in_month microsecond days seconds"),
    *each("x.dt.is_{}", "month_start month_end quarter_start quarter_end year_start year_end leap_year"),
    *each("x.dt.{}()", "normalize day_name month_name total_seconds"),
    *each("x.dt.{}('D')", "floor ceil round"),
]

VALUES = [
    *each("x {} y", "+ - * / // % ** == != < & | ^ << >>"),
    *each("{}x", "- + ~"),
    *each("{}(x)", "abs round float bool len repr ord chr hex bin hash"),
    "round(x, int)",
    *each("math.{}(x)", "sqrt exp log log2 log10 log1p sin cos tan atan tanh radians degrees fabs floor ceil trunc"),
    *each("math.{}(x)", "isnan isinf isfinite factorial"),
    *each("math.{}(x, y)", "pow log hypot atan2 gcd fmod copysign"),
    *each("np.{}(x)", f"{UFUNCS} int32 int64 float32 float64"),
    "np.round(x, int)",
    *each("np.{}(x, y)", "maximum minimum power"),
    *each(
        "x.{}()", "upper lower title capitalize casefold swapcase strip lstrip rstrip split splitlines encode decode"
    ),
    *each("x.is{}()", "digit alpha alnum numeric decimal space lower upper title _integer"),
    *each("x.{}(str)", "strip lstrip rstrip split rsplit startswith endswith count find rfind index strftime"),
    *each("x.{}(str)", "removeprefix removesuffix"),
    *each("x.{}(str, int)", "split rsplit"),
    "x.replace(str, str)",
    *each("x.{}(int)", "zfill center ljust rjust round"),
    *each("x.{}('utf-8')", "encode decode"),
    *each("x.{}", "year month day hour minute second microsecond quarter dayofweek dayofyear days seconds"),
    *each("x.{}()", "date weekday isoweekday isoformat toordinal timestamp total_seconds day_name month_name"),
    *each("x.{}()", "normalize item bit_length"),
]

# A cast in pandas depends on the values, so the checker works it out from them.
DTYPES = """int8 int16 int32 int64 float32 float64 bool str bytes datetime64[ns] timedelta64[ns] category
    Int8 Int16 Int32 Int64 Float32 Float64 boolean string"""

PANDAS_ON_SPARK = [
    *SERIES,
    *each("x.astype('{}')", DTYPES),
    *each("x.astype({})", "datetime.date decimal.Decimal"),
]
