# A frame whose columns are unknown is still traced to the call that samples it.
import pandas as pd, pyspark.pandas as ps, vendor
from pyspark.sql import SparkSession, functions as F
spark = SparkSession.builder.getOrCreate()
read = ps.read_parquet("p")
def f(x): return vendor.score(x)

# ===
# finding: no-hint message="`f` has no return hint, so apply(axis=0) first runs a job to sample its result"
read.apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so apply(axis=1) first runs a job to sample its result"
read.apply(f, axis=1)

# ===
# finding: no-hint message="`f` has no return hint, so apply first runs a job to sample its result"
read.apply(func=f, axis=vendor.axis)

# ===
# finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
read['a'].apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so Series.map first runs a job to sample its result"
read.a.str.lower().map(f)

# ===
# finding: no-hint message="`f` has no return hint, so Series.transform first runs a job to sample its result"
(read.a + 1).transform(f)

# ===
# finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
read.loc[read.a > 0, 'b'].apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so applymap first runs a job to sample its result"
read.iloc[:5].applymap(f)

# ===
# finding: no-hint message="`f` has no return hint, so DataFrame.transform first runs a job to sample its result"
read[read.a > 0][['a']].dropna().transform(f)

# ===
# finding: no-hint message="`f` has no return hint, so apply first runs a job to sample its result"
read[vendor.name].apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
read.sum().apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so apply(axis=0) first runs a job to sample its result"
read.spark.cache().apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so groupby.transform first runs a job to sample its result"
read.groupby('k').a.transform(f)

# ===
# finding: no-hint message="`f` has no return hint, so groupby.apply first runs a job to sample its result"
read.groupby(vendor.keys)[['a']].apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so apply(axis=1) first runs a job to sample its result"
ps.concat([read, read]).apply(f, axis=1)

# ===
# finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
ps.from_pandas(vendor.load()).a.apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
ps.to_datetime(read.a).apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so apply(axis=0) first runs a job to sample its result"
spark.table('t').where('a > 0').pandas_api().apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
vendor.load().pandas_api().a.apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so apply_batch first runs a job to sample its result"
vendor.load().pandas_on_spark.apply_batch(f)

# ===
# finding: no-hint message="`f` has no return hint, so apply(axis=0) first runs a job to sample its result"
(read if vendor.flag else ps.range(3)).apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
def step(data: ps.Series): return data.apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
def step(data: 'ps.DataFrame'): return data.a.apply(f)

# ===
def load() -> ps.DataFrame: return vendor.load()
# finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
load().a.apply(f)

# ===
# finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
def step(data): return data.a.apply(f)
def main(): step(read)

# ===
# finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
read.pipe(lambda data: data.a.apply(f))

# === A frame that unreadable code has changed
data = ps.range(3)
vendor.change(data)
# finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
data.id.apply(f)

# === A frame that a loop changes
for name in vendor.names:
    # finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
    read[name] = read.a.apply(f)

# === A frame in an object's field
class Job:
    def __init__(self, data): self.data = data
    # finding: no-hint message="`f` has no return hint, so Series.apply first runs a job to sample its result"
    def run(self): return self.data.a.apply(f)
Job(read)
