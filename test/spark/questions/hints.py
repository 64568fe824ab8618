"""Hints: every type in every position, the written ones, and random ones."""

from __future__ import annotations

import random
from pathlib import Path

RANDOM_HINTS = 2500

PYTHON = """int float str bool bytes bytearray complex object list dict set tuple None ... 1 1.5 True
    datetime.date datetime.datetime datetime.time datetime.timedelta datetime decimal.Decimal decimal"""
NUMPY = """int8 int16 int32 int64 byte short intc int_ intp longlong long int0 uint8 uint16 uint32 uint64 uint
    float16 half float32 single float64 double longdouble complex128 bool_ bool8 str_ str0 unicode bytes_ bytes0
    character datetime64 timedelta64 ndarray object_ object void generic number integer signedinteger
    unsignedinteger inexact floating flexible dtype nan int float str bool string_ unicode_ float_"""
PANDAS = """Timestamp Timedelta Period Categorical Index NA DataFrame Series Int8Dtype() Int16Dtype() Int32Dtype()
    Int64Dtype() UInt8Dtype() UInt64Dtype() Float32Dtype() Float64Dtype() BooleanDtype() StringDtype()
    StringDtype("python") StringDtype("pyarrow") StringDtype(storage="pyarrow") StringDtype("other")
    CategoricalDtype() CategoricalDtype(["a","b"],ordered=True) CategoricalDtype(["a","a"])
    api.types.CategoricalDtype() SparseDtype(int) DatetimeTZDtype(tz="UTC") PeriodDtype("D") IntervalDtype()
    Int64Dtype Float32Dtype BooleanDtype StringDtype CategoricalDtype UInt8Dtype Int64Dtype(1)
    api.types.pandas_dtype("Int32") api.types.pandas_dtype("i2")"""
GENERIC = """List List[int] List[str] List[List[float]] List[list[bytes]] list[int] list[List[datetime.date]]
    list[decimal.Decimal] typing.List[np.int8] npt.NDArray npt.NDArray[np.int32] npt.NDArray[np.float16]
    npt.NDArray[Any] Dict[str,int] dict[str,int] Optional[int] Union[int,str] Any Tuple[int,int] tuple[int]
    typing.Sequence[int] typing.Set[int] typing.Text typing.Annotated[int,1] typing.Literal["a"] int|None
    LongType() LongType ArrayType(StringType()) Series[int] b"i4" """
DTYPES = """int float str bytes bool object np.int16 np.float32 "i1" ">i4" "<f8" "U5" "S5" "u1" "f2" "O" "M8"
    "datetime64[ns]" "datetime64[us]" "timedelta64[ns]" "timedelta64[s]" "q" "Int64" """
STRINGS = """int int8 int16 int32 int64 int_ intc intp int0 long longlong short byte uint8 uint64 float float16
    float32 float64 float_ double single half longdouble complex bool bool_ bool8 str str_ str0 unicode unicode_
    bytes bytes_ bytes0 string_ object datetime64 datetime64[ns] datetime64[us] datetime64[s] datetime64[D]
    datetime64[2s] datetime64[x] timedelta64 timedelta64[ns] timedelta64[ms] M8 M8[ns] <M8[ns] >M8[ns] m8 m8[ns]
    ? b h i l q p n B L e f d g F S a c U O V M m x b1 i1 i2 i4 i8 i3 u4 f2 f4 f8 f16 c8 <i4 >i4 =i8 |i1 >i1 |b1
    <f8 >f8 <i <int32 U0 U5 <U5 >U S0 S1 S5 a5 Int8 Int16 Int32 Int64 UInt8 Float32 Float64 boolean string
    string[python] string[pyarrow] string[pyarrow_numpy] category int64[pyarrow] period[D] interval Sparse[int]
    datetime64[ns,UTC] bigint integer tinyint date timestamp binary decimal(10,2) array<int> INT String Bytes0
    Str0 Datetime64 Bool np.int32"""

TYPES = [
    *PYTHON.split(),
    *(f"np.{name}" for name in NUMPY.split()),
    *(f"pd.{name}" for name in PANDAS.split()),
    *GENERIC.split(),
    *(f"np.dtype({argument})" for argument in DTYPES.split()),
    *(f'"{text}"' for text in [*STRINGS.split(), "", " int"]),
]

POSITIONS = [
    "@",
    "Series[@]",
    "DataFrame[@]",
    "DataFrame[@,]",
    "DataFrame[@, int]",
    "DataFrame[int, @]",
    'DataFrame["a": @]',
    "DataFrame[[@]]",
    'DataFrame[zip(["a"], [@])]',
    "DataFrame[@, [int]]",
    'DataFrame[("i", @), [("a", int)]]',
    "DataFrame[[int, @], [int]]",
    "DataFrame[int, [@]]",
    'DataFrame[int, [("a", @)]]',
    'DataFrame["a": List[@]]',
    'DataFrame["a": list[@]]',
    'DataFrame["a": npt.NDArray[@]]',
    'DataFrame["a": np.dtype(@)]',
    "Series[List[@]]",
    "Series[list[@]]",
    "List[@]",
    "list[@]",
    "Tuple[@, int]",
    "'DataFrame[\"a\": @]'",
]

# Random hints draw mostly on types that work, or few of them would get as far as a schema.
USUAL_TYPES = """int float str bool bytes datetime.date datetime.datetime decimal.Decimal np.int8 np.int16
    np.int32 np.int64 np.float32 np.float64 np.bool_ np.str_ np.bytes_ np.datetime64 np.ndarray List[int]
    list[str] List[List[float]] np.dtype("int32") np.dtype("datetime64[ns]") pd.Int64Dtype() pd.StringDtype()
    pd.CategoricalDtype() pd.BooleanDtype()""".split()
NAMES = [
    *("id", "ID", "total", "unit price", "a.b", "a,b", "a:b", "a-b", "select", "null", "_x", "__proto__", "c0"),
    *("2024", "1a", "1e5", "1d", "2L", "3bd", "1e", "1_0", "0x1", "1e5f", "5s", "7y", "9f", "1e5x", "1E5BD"),
    *("", " ", "`", "a``b", "it's", 'say "hi"', "a\\b", "a\nb", "a\n", "\t\r\f\b\v\a", "\0\x1b\x7f", "${x}"),
    *("*/", "--", "a<b>", "größe", "名前", "😀", "é", "\u2028\xa0\xad", "ſ", "K"),
]
OTHER_LABELS = ["None", "1", "2.5", "True", '("x", "a")', '("y",)', "(1, None)", 'f"q{1}"', '"x" "y"', '"a" + "z"']


class RandomHints:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)

    def type(self) -> str:
        return self.random.choice(USUAL_TYPES if self.random.random() < 0.9 else TYPES)

    def label(self) -> str:
        if self.random.random() < 0.15:
            return self.random.choice(OTHER_LABELS)
        return ascii(self.random.choice(NAMES))

    def group(self, most: int, shapes: list[str]) -> str:
        count = self.random.randint(1, most)
        labels = [self.label() for _ in range(count)]
        types = [self.type() for _ in range(count)]
        pairs = list(zip(labels, types))
        parts = {
            "count": count,
            "label": labels[0],
            "type": types[0],
            "labels": ", ".join(labels),
            "types": ", ".join(types),
            "slices": ", ".join(f"{label}: {each}" for label, each in pairs),
            "pairs": ", ".join(f"({label}, {each})" for label, each in pairs),
        }
        return self.random.choice(shapes).format(**parts)

    def hint(self) -> str:
        frame = self.random.choice(["DataFrame", "DataFrame", "pd.DataFrame", "ks.DataFrame", "ps.DataFrame"])
        lists = [
            "[{types}]",
            "[{type}] * {count}",
            "zip([{labels}], [{types}])",
            "zip(({labels},), [{type}] * 3)",
            "[slice(n, t) for n, t in [{pairs}]]",
        ]
        roll = self.random.random()
        if roll < 0.6:
            hint = f"{frame}[{self.group(5, ['{types}', '{types},', '{slices}', '{slices}', *lists])}]"
        elif roll < 0.92:
            index = self.group(3, ["{type}", "({label}, {type})", "{label}: {type}", "[{pairs}]", *lists])
            hint = f"{frame}[{index}, {self.group(4, ['[{pairs}]', '[{pairs}]', *lists])}]"
        else:
            hint = self.group(3, ["pd.Series[{type}]", "ks.Series[{type}]", "Tuple[{types}]", "List[{type}]"])
        return ascii(hint) if self.random.random() < 0.05 else hint


def hints() -> list[tuple[str, str]]:
    """Each hint, with the name of the set that it belongs to."""
    written = Path(__file__).with_name("written-hints.txt").read_text(encoding="utf-8").splitlines()
    generator = RandomHints(seed=1)
    drawn: dict[str, None] = {}
    while len(drawn) < RANDOM_HINTS:
        drawn[generator.hint()] = None
    return [
        *(("matrix", position.replace("@", each)) for each in TYPES for position in POSITIONS),
        *(("written", hint) for hint in written),
        *(("random", hint) for hint in drawn),
    ]
