import os
from pathlib import Path, PurePosixPath
import pyspark.pandas as ps

# only: schemas

# === What source tells of a path can name a column
table = PurePosixPath("data") / "2024" / "./orders.csv.gz"
def parts(pdf) -> ps.DataFrame[table.stem: int, table.parent.name: int, table.suffix: int]: ...  # schema: `orders.csv` BIGINT,`2024` BIGINT,`.gz` BIGINT
def whole(pdf) -> ps.DataFrame[f"{table.parents[1]}/x": int, str(table.with_suffix("")): int]: ...  # schema: `data/x` BIGINT,`data/2024/orders.csv` BIGINT
name, extension = os.path.splitext(os.path.basename(os.path.join("a", "/b", ".c.d")))
def split(pdf) -> ps.DataFrame[name: int, extension: int, os.path.normpath("a//b/../../../c/"): int]: ...  # schema: `.c` BIGINT,`.d` BIGINT,`../c` BIGINT

# === The part of a path that is written stays known
# not-live: the case is not run from a file of its own
inner = Path(__file__).resolve().parent / "data" / "t.csv"
def f(pdf) -> ps.DataFrame[Path(__file__).stem: int, inner.parent.name: int]: ...  # schema: main BIGINT,data BIGINT

# === The machine's folders never name a column
here = os.path.dirname(os.path.abspath(__file__))
def a(pdf) -> ps.DataFrame[__file__: int]: ...  # error: unknown-value
def b(pdf) -> ps.DataFrame[f"{here}/x": int]: ...  # error: unknown-value
def c(pdf) -> ps.DataFrame[os.path.basename(here): int]: ...  # error: unknown-value
def d(pdf) -> ps.DataFrame[Path.cwd().name: int]: ...  # error: unknown-value
def e(pdf) -> ps.DataFrame[str(Path("x").absolute()): int]: ...  # error: unknown-value
def g(pdf) -> ps.DataFrame[len(os.getcwd()) * "x": int]: ...  # error: unknown-value
def h(pdf) -> ps.DataFrame[here.split("/")[-1]: int]: ...  # error: unknown-value

# === A path stays known where it is given to other code
import vendor
folder = Path("data")
vendor.same(folder)
folder.exists()
def f(pdf) -> ps.DataFrame[folder.name: int]: ...  # schema: data BIGINT
