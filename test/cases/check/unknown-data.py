# These findings hold whatever the data is.
# only: check
import pandas as pd, pyspark.pandas as ps, vendor
from pyspark.sql import SparkSession, functions as F
spark = SparkSession.builder.getOrCreate()
read = ps.read_parquet("p")
def f(x): return vendor.score(x)

# === A hint that Spark would refuse
def g(pdf) -> ps.DataFrame['a': dict]: ...  # finding: unusable-hint

# === A hint that drops the frame's index
def g(pdf) -> ps.DataFrame['a': int]: return f(pdf)  # finding: dropped-index
read.set_index('k').pandas_on_spark.apply_batch(g)

# === A hint that drops the index of the groups
def g(pdf) -> ps.DataFrame['a': int]: return f(pdf)  # finding: dropped-index
read.groupby('k').apply(g)

# === A UDF that may return another type
F.udf(lambda n: 1 if vendor.ok(n) else 'none', 'long')  # finding: risky-type

# === A hint that may truncate a double
def g(x) -> int: return x  # finding: risky-type
spark.read.schema('x double').json('p').pandas_api().x.apply(g)
