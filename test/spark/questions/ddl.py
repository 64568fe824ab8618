"""DDL for the target to parse: every type and alias, then random schemas, some with a fault put in."""

from __future__ import annotations

from random import Random
from typing import Iterator

TYPES = """boolean|tinyint|byte|smallint|short|int|integer|bigint|long|float|real|double|date|binary|string|void|variant
decimal|dec|numeric|decimal(7)|dec(38, 38)|numeric(05,0)|decimal(0,0)|char(3)|character(1)|varchar(200)|char(0)
timestamp|timestamp_ltz|timestamp_ntz|timestamp(6)|timestamp_ntz(6)|timestamp with local time zone
timestamp without time zone|timestamp(6) without time zone|time|time(0)|time(9)|time(3) without time zone|interval
interval year|interval month|interval year to month|interval day|interval hour|interval minute|interval second
interval day to hour|interval day to minute|interval day to second|interval hour to minute|interval hour to second
interval minute to second|geometry(0)|geometry(3857)|geometry(4326)|geometry(any)|geography(4326)|geography(any)
string collate utf8_binary|string collate utf8_lcase|string collate utf8_binary_rtrim|string collate unicode_ai_ci
string collate unicode_cs_as|string collate de|string collate `sr_cyrl_srb_ci_rtrim`|char(2) collate de
string collate system.builtin.en_usa|struct<>|struct< >"""

FAULTY_TYPES = """text|bool|datetime|str|int(3)|string(3)|char|varchar|decimal(39,0)|decimal(2,3)|decimal(5,-1)|array
decimal(1,2,3)|decimal()|time(10)|timestamp(3)|timestamp(9)|timestamp with time zone|time with local time zone|map
timestamp_ntz without time zone|interval day to day|interval month to year|interval second to day|interval days
interval year to day|geometry|geography(3857)|geometry(1)|string collate zz|string collate unicode_ci_cs|struct
int collate de|string collate|double precision|array<int not null>|array<>|map<int>|array<int|struct<a:int,>"""

FAULTY_NAMES = ["1", "1d", "1e5", "2L", "é", "a-b", "a.b", '"a"', "'a'", "`open"]
NAMES = "id Name _x 1a 1_ select not null int struct comment interval day to with any `a b` `a``b` `é.x` `1`"

COLUMNS = r"""a:int
a : int , b string
a int,
,a int
a int not null
a int ! null
a int null
a int not
a int comment 'x' not null
a int default 1
a int comment
a int comment 'it\'s "x" \\ \n\t\0\Z\%\_\q\101\u00e9\U0001F600'
a int comment "x""y" ''''
a int comment 'a''b'
a int comment r'\n' R"\t"
a int comment 'open
a int -- note
/* a /* nested */ note */ a int
/*+ hint */ a int
/* open a int
a int;
a int, a int, A long
int int
`` int
struct<a int, b: string not null comment 'x'>
map<string,array<array<int>>>
 """


def split(text: str) -> list[str]:
    return text.replace("\n", "|").split("|")


def random_type(random: Random, depth: int) -> str:
    chance = random.random()
    if depth == 0 or chance < 0.6:
        written = random.choice(split(TYPES)[:23] if chance < 0.45 else split(TYPES))
        return written.upper() if random.random() < 0.3 else written
    if chance < 0.75:
        return f"array<{random_type(random, depth - 1)}>"
    if chance < 0.85:
        return f"MAP < {random_type(random, depth - 1)},{random_type(random, depth - 1)} >"
    return f"struct<{random_fields(random, depth - 1)}>"


def random_fields(random: Random, depth: int) -> str:
    def field() -> str:
        name = random.choice(FAULTY_NAMES if random.random() < 0.02 else NAMES.replace("a b", "a\tb").split(" "))
        notes = random.choice(["", "", "", " not null", " COMMENT 'a note'", ' NOT NULL comment "it\'s"'])
        return f"{name}{random.choice([' ', ': ', ':', chr(10)])}{random_type(random, depth)}{notes}"

    return ", ".join(field() for _ in range(random.randint(1, 3)))


def ddl_texts() -> Iterator[str]:
    for written in [*split(TYPES), *split(FAULTY_TYPES)]:
        yield from [written, f"a {written}", f"a array<{written.upper()}> not null"]
    yield from (f"{name} int" for name in FAULTY_NAMES)
    yield from COLUMNS.split("\n")
    random = Random(1)
    for _ in range(1000):
        text = random_fields(random, 3)
        cut = random.randrange(len(text))
        yield text[:cut] + text[cut + 1 :] if random.random() < 0.2 else text
