import datetime
import pyspark.pandas as ps
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
# only: check

# === The text of an array of integers shows how its nulls are held
frame = spark.read.schema("sizes array<int>").parquet("boxes").pandas_api()
frame.transform(lambda column: column.apply(lambda sizes: str(sizes)))  # finding: no-hint fix=unsafe

# === The length of an array does not
frame = spark.read.schema("sizes array<int>").parquet("boxes").pandas_api()
frame.sizes.apply(lambda sizes: len(sizes))  # finding: no-hint fix=safe

# === A column that is also a level of the index
frame = ps.DataFrame({"tag": ["a", "b"]}).set_index("tag", drop=False)
frame.transform(lambda column: column.notna())  # finding: no-hint fix=unsafe reason="level of the index"

# === A later cast shows whether a column of nulls has a type
frame = spark.read.schema("n double").parquet("waits").pandas_api()
waits = frame.n.apply(lambda n: datetime.timedelta(hours=1) if n > 9 else None)  # finding: no-hint fix=unsafe reason="only nulls"
texts = waits.astype(str)
