# A variable is read as the module leaves it.
import vendor, datetime, pandas as pd, pyspark.pandas as ps
from pyspark.sql import DataFrame, SparkSession, functions as F
spark = SparkSession.builder.getOrCreate()

# === A function that nothing calls changes nothing
df = ps.range(1)  # schema: id BIGINT NOT NULL
def never():
    df['b'] = 1

# === The module runs as the main one
if __name__ == '__main__':
    df = ps.range(1)  # schema: id BIGINT NOT NULL

# === A function that unreadable code holds may have run
df = ps.range(1)  # schema: none
def later():  # error: unknown-frame
    df['b'] = 1
vendor.register(later)

# === A frame stays known through what only reads it, or the session
# not-live: Plotting needs matplotlib.
pdf = pd.DataFrame({'a': [1]})
spark.sparkContext.setLogLevel('OFF')
pdf.plot.bar()
print(pdf.values.tolist(), pdf.size, pdf.T)
vendor.log(len(pdf), pdf.shape, pdf.loc[0, 'a'], pdf.columns, pdf.a.sum())
df = spark.createDataFrame(pdf)  # schema: a BIGINT

# === A setting that an imported module makes is seen
import setup
df = spark.createDataFrame([], 'a timestamp')  # schema: a TIMESTAMP_NTZ
# --- setup.py
from pyspark.sql import SparkSession
SparkSession.builder.getOrCreate().conf.set('spark.sql.timestampType', 'TIMESTAMP_NTZ')

# === A setting that unreadable code may have changed is unknown
vendor.same(spark)
df = spark.createDataFrame([], 'a timestamp')  # schema: none  # error: unknown-frame "spark.sql.timestampType"

# === The options then supply it
# conf: spark.sql.timestampType=TIMESTAMP_LTZ
vendor.same(spark)
df = spark.createDataFrame([], 'a timestamp')  # schema: a TIMESTAMP
