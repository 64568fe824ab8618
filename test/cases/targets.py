# === Spark 4 quotes a name that starts with a digit
import pyspark.pandas as ps
def f(pdf) -> ps.DataFrame["1st": int]: ...  # schema: `1st` BIGINT

# === Spark 3.5 does not
# target: spark-3.5
import pyspark.pandas as ps
def f(pdf) -> ps.DataFrame["1st": int]: ...  # schema: 1st BIGINT

# === An import of Koalas chooses that target
# only: schemas
import databricks.koalas as ks, pandas as pd
def f(pdf) -> ks.Series[pd.Timestamp]: ...  # error: unsupported-type
def g(pdf) -> ks.Series[int]: ...  # schema: BIGINT

# === A setting changes a type
# conf: spark.sql.timestampType=TIMESTAMP_NTZ
from pyspark.sql import SparkSession
df = SparkSession.builder.getOrCreate().createDataFrame([], "a timestamp")  # schema: a TIMESTAMP_NTZ

# === typing_extensions has the forms of typing
# target: spark-4
# not-live: the pinned environments lack typing_extensions, whose List is that of typing
from typing_extensions import List
import pyspark.pandas as ps
def tags(pdf) -> ps.DataFrame["tags": List[str]]: ...  # schema: tags ARRAY<STRING>
