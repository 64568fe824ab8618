from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()
rows = spark.range(10_000_000).withColumn("price", F.col("id") % 1000 / 4)
sales = rows.repartition(8).pandas_api(index_col="id")


def with_tax(pdf):
    return pdf.assign(tax=pdf.price * 0.2)


taxed = sales.pandas_on_spark.apply_batch(with_tax)
