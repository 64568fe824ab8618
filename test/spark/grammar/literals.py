"""The literals of productions, and the values of input columns. Each has common ones, then awkward ones after `!`."""

from __future__ import annotations


def parsed(text: str) -> dict[str, tuple[list[str], list[str]]]:
    table = {}
    for line in text.replace("\n    ", " ").strip().splitlines():
        name, _, rest = line.partition(": ")
        common, _, rare = rest.partition(" ! ")
        table[name] = (common.split(" ; "), rare.split(" ; ") if rare else [])
    return table


LITERALS = parsed(r"""
INT: 1 ; 2 ; 3 ; 5 ; 10 ; 100 ! 0 ; -1 ; -3 ; 30 ; 1000 ; 100000 ; 2**31 ; 2**53 + 1 ; 2**62 ; 10**20
    ; True ; np.int8(3)
FLOAT: 0.5 ; 1.5 ; 2.0 ; 0.1 ; 100.0 ! 0.0 ; -0.0 ; -2.5 ; 1e300 ; 1e-300 ; np.nan ; np.inf ; float('inf') ; math.pi
    ; np.float32(0.1)
NUM: 0 ; 1 ; 2 ; 3 ; 10 ; 0.5 ; 2.5 ! -1 ; 0.0 ; 1e18 ; 2**53 ; np.nan ; np.inf ; -np.inf ; 300
SMALL: 1 ; 2 ; 3 ! 0 ; -1 ; 7
BOOL: True ; False
TEXT: 'a' ; 'x' ; ' ' ; 'b c' ; '-' ; 'none' ! '' ; '1' ; 'nan' ; 'None' ; 'é' ; '.'
PATTERN: 'a' ; 'b|x' ; '[0-9]+' ; '^a' ! '' ; r'\s+' ; '.' ; 'z$' ; r'\d*'
GROUP: '(a)' ; '([0-9]+)' ; r'(\w+) ' ! '(z)?' ; '(?P<g>[a-c])'
DATE: datetime.date(2024, 1, 2) ; datetime.date(2020, 2, 29) ! datetime.date(1, 1, 1) ; datetime.date.max
STAMP: pd.Timestamp('2024-01-02') ; datetime.datetime(2024, 1, 2, 12, 30) ! pd.NaT ; np.datetime64('2024-01-02')
    ; pd.Timestamp('2024-01-02 00:00:00.000000001') ; pd.Timestamp('2024-01-02', tz='UTC')
DELTA: pd.Timedelta(days=1) ; datetime.timedelta(hours=6) ; pd.Timedelta('90min') ! pd.Timedelta(0) ; pd.NaT
    ; np.timedelta64(1, 'D') ; pd.Timedelta(1) ; datetime.timedelta(days=-1)
DECIMAL: Decimal('1.5') ; Decimal('2') ; Decimal('0.01') ! Decimal('0') ; Decimal('1E+3')
    ; Decimal('1e-20') ; Decimal('NaN')
LIST: ['a'] ; ['a', 'b'] ! [] ; [None]
NULL: None ; np.nan ! pd.NA ; pd.NaT ; float('nan')
FREQ: 'D' ; 'h' ; 'min' ! 's' ; '7D'
FORMAT: '%Y-%m-%d' ; '%H:%M' ; '%Y' ! '%f' ; '%A' ; ''
WHOLE: int ; 'int64' ; 'int32' ! 'int8' ; 'int16' ; 'Int64' ; 'Int32' ; np.int64 ; 'uint8'
REAL: float ; 'float64' ! 'float32' ; np.float32 ; 'Float64'
ERRORS: 'coerce' ! 'raise' ; 'ignore'
""")

VALUES = parsed(r"""
int: 1 ; 2 ; 3 ; 4 ; 5 ; 7 ; 12 ; 40 ! 0 ; 0 ; -1 ; -7 ; 127 ; 30000 ; 2147483647 ; 9007199254740993
    ; 4611686018427387904 ; -9223372036854775807
float: 0.5 ; 1.5 ; 2.0 ; 2.5 ; 3.25 ; 10.0 ; 99.99 ! 0.0 ; 0.0 ; -0.0 ; -2.5 ; -1.0 ; 1e+20 ; 1e-07 ; 0.1
    ; float('inf') ; float('-inf') ; float('nan')
bool: True ; False
text: 'a' ; 'a b' ; 'b c d' ; 'x' ; 'Ab-1' ; 'xy z' ; '12' ! '' ; '' ; ' ' ; ' a ' ; 'nan' ; 'None' ; 'ß é' ; '1.5'
    ; '2024-01-02' ; 'a,b' ; 'True'
digits: '1' ; '2' ; '30' ; '007' ! '1.5' ; '' ; '-4' ; '1e3' ; 'x' ; '99999999999999999999' ; 'inf' ; ' 5'
days: '2024-01-02' ; '2023-12-31' ; '2024-03-04' ! '2024-01-02 10:30:00' ; '01/02/2024' ; '13/02/2024' ; '' ; 'x'
    ; '2024-01-02T00:00:00+02:00'
date: datetime.date(2024, 1, 2) ; datetime.date(2023, 12, 31) ; datetime.date(2024, 2, 29)
    ! datetime.date(1970, 1, 1) ; datetime.date(1900, 1, 1) ; datetime.date(9999, 12, 31)
stamp: datetime.datetime(2024, 1, 1) ; datetime.datetime(2024, 1, 2) ; datetime.datetime(2024, 1, 3, 10, 30)
    ; datetime.datetime(2023, 12, 31, 23, 59, 59) ! datetime.datetime(2024, 2, 29, 1, 2, 3, 500000)
    ; datetime.datetime(2024, 3, 31, 2, 30, 0, 123456) ; datetime.datetime(1970, 1, 1) ; datetime.datetime(2200, 1, 1)
delta: datetime.timedelta(days=1) ; datetime.timedelta(days=3) ; datetime.timedelta(hours=5)
    ; datetime.timedelta(days=2, minutes=30) ! datetime.timedelta(0) ; datetime.timedelta(days=-1)
    ; datetime.timedelta(microseconds=1) ; datetime.timedelta(days=40000)
decimal: Decimal('1.25') ; Decimal('2.00') ; Decimal('10.50') ; Decimal('3.33') ! Decimal('0.00') ; Decimal('-4.75')
    ; Decimal('99999999.99') ; Decimal('0.01')
list: ['a'] ; ['a', 'b'] ; ['x', 'y', 'z'] ! [] ; [None] ; ['']
""")
