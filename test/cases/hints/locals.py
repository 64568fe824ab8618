# `locals()` reaches only the scope that it is called in.
import pandas as pd, pyspark.pandas as ps, typing, vendor

# === In another function, it leaves a global known
T = [int]
def say(a): return "{a}".format(**locals())
say(1)
def f(pdf) -> ps.DataFrame[T]: ...  # schema: c0 BIGINT

# === In a function, it can change a local
def make():
    T = [int]
    locals()["T"].append(str)
    return T
def f(pdf) -> ps.DataFrame[make()]: ...  # error: unknown-value

# === In the module, it can change a global
T = int
locals()["T"] = str
def f(pdf) -> ps.DataFrame[T]: ...  # error: unknown-value
