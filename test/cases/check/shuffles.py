# The message says whether the sample repeats a shuffle.
import pandas as pd, pyspark.pandas as ps, vendor
from pyspark.sql import SparkSession, functions as F
spark = SparkSession.builder.getOrCreate()
read = ps.read_parquet("p")
def f(x): return vendor.score(x)

# ===
# finding: no-hint message="`f` has no return hint, so apply(axis=0) first runs a job to sample its result, which repeats the shuffle on line {line}"
read.merge(read).dropna().apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result, which repeats the shuffle on line {line}"
read.groupby('k').sum().a.apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so apply(axis=0) first runs a job to sample its result, which repeats the shuffle on line {line}"
spark.table('t').groupBy('k').count().pandas_api().apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so apply(axis=0) first runs a job to sample its result, which repeats the shuffle on line {line}"
ps.sql('select k from t group by k').apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so apply(axis=0) first runs a job to sample its result, which repeats the shuffle on line {line}"
ps.range(9).sort_values('id').apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so groupby.apply first runs a job to sample its result"
read.groupby('k').apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so apply(axis=0) first runs a job to sample its result"
read.sort_values('a').spark.cache().apply(f)
