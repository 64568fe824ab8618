from pyspark.sql import SparkSession, functions as F

spark = SparkSession.builder.getOrCreate()
base = spark.createDataFrame([(1, 2.0, (3, "x"))], "a int not null, b double, s struct<p:int,q:string>")

# === An operand that we do not model leaves only its own comparison unknown
late = base.withColumn("y", F.expr("current_date > '2020-01-01'"))
df = late.select("a", "b")  # schema: a INT NOT NULL,b DOUBLE
short = base.selectExpr("cast(a as varchar(3)) = '1' and b > 0 as y", "b").drop("y")  # schema: b DOUBLE

# === An item can use the name that an earlier one was given
df = base.selectExpr("a as z", "z > 1 as y", "b").drop("y")  # schema: z INT NOT NULL,b DOUBLE
added = base.withColumns({"z": base.a, "y": F.col("z") + 1}).select("z")  # schema: z INT NOT NULL

# === A name that no earlier item has is still missing
# only: schemas
# not-live: it raises
df = base.selectExpr("z > 1 as y", "a as z")  # schema: none # error: python-error "no column"

# === A subscript can start with the frame's alias, or with a struct of the same name
aliased = base.alias("s")
df = aliased.select(aliased["s.p"], aliased["s.a"])  # schema: p INT,a INT NOT NULL

# === An alias that may have survived pandas-on-Spark hides only a struct of its own name
df = base.alias("x").pandas_api().to_spark().select("s.*")  # schema: p INT,q STRING

# === The new name of a column that is not there does not matter
import os
df = base.select("b").withColumnRenamed("c", os.getenv("NAME", "d"))  # schema: b DOUBLE

# === A name in a subset is never a star
df = base.select(base.b.alias("*")).dropna(subset=["*"])  # schema: `*` DOUBLE

# === Spark 4 reads the types in SQL text when a frame uses it
stamp = F.expr("cast(b as timestamp)")
texts = base.select(F.lit("2020-01-01").alias("b"))
spark.conf.set("spark.sql.timestampType", "TIMESTAMP_NTZ")
df = texts.select(stamp)  # schema: b TIMESTAMP_NTZ
spark.conf.unset("spark.sql.timestampType")

# === Spark 3.5 reads them at once
# target: spark-3.5
stamp = F.expr("cast(b as timestamp)")
texts = base.select(F.lit("2020-01-01").alias("b"))
spark.conf.set("spark.sql.timestampType", "TIMESTAMP_NTZ")
df = texts.select(stamp)  # schema: b TIMESTAMP
spark.conf.unset("spark.sql.timestampType")

# === A Column that doubles in each round runs out of steps, and the rest is still known
# only: schemas
# not-live: Spark never finishes
total = F.col("a")
for _ in range(200):
    total = total + total
huge = base.select(total.alias("z"))  # schema: none # error: unknown-frame "too many steps"
df = base.select("b")  # schema: b DOUBLE
