# These calls are not known to sample, so `check` has nothing to say.
# only: check
import pandas as pd, pyspark.pandas as ps, vendor
from pyspark.sql import SparkSession, functions as F
spark = SparkSession.builder.getOrCreate()
read = ps.read_parquet("p")
def f(x): return vendor.score(x)

# ===
class Job:
    def run(self): self.data.apply(f)
    def load(self): self.data = read.to_pandas()

# ===
psdf = vendor.load()
psdf.apply(f)

# ===
def step(psdf): return psdf.apply(f)

# ===
def step(data: pd.DataFrame): return data.groupby('k').apply(f)

# ===
read.to_pandas().apply(f)

# ===
read.head().to_pandas().a.apply(f)

# ===
read.to_spark().toPandas().apply(f)

# ===
read.to_spark().transform(f)

# ===
read.to_spark().rdd.map(f)

# ===
read.spark.apply(f)

# ===
read.a.spark.transform(f)

# ===
read.dtypes.apply(f)

# ===
read.columns.map(f)

# ===
read.a.map({1: 2})

# ===
read.apply(vendor.score)

# ===
vendor.model.apply_batch(f).apply(f)

# ===
if False: read.apply(f)

# ===
def g(pdf) -> pd.DataFrame['a': dict]: ...
pd.DataFrame().pipe(g)

# ===
def g(pdf) -> ps.DataFrame: ...
g(read)

# ===
def g(pdf) -> ps.DataFrame[vendor.types]: return pdf
read.pandas_on_spark.apply_batch(g)
