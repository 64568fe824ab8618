import pyspark.pandas as ps

sales = ps.range(30_000_000)
sales["price"] = sales.id % 1000 / 4
spread = sales.spark.repartition(8)


def with_tax(pdf):
    return pdf.assign(tax=pdf.price * 0.2)


taxed = spread.pandas_on_spark.apply_batch(with_tax)
