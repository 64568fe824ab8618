"""The build checks this job once, so that the command's bytecode holds the code that reads and resolves SQL."""

from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
orders = spark.createDataFrame([], "id long not null, customer int, price decimal(9,2), placed date, note string")
orders.createOrReplaceTempView("orders")
spark.createDataFrame([], "id int, name string").createOrReplaceTempView("customers")

report = spark.sql("""
    -- What each customer spent.
    WITH spent AS (
        SELECT o.customer, substr(c.name, 1, 3) initials, sum(o.price * 1.2) AS total, count(*) AS n,
            avg(CASE WHEN o.note IS NULL THEN 0 ELSE o.price / 2 END) AS mean
        FROM orders o LEFT OUTER JOIN customers c ON o.customer = c.id, (SELECT max(id) AS last FROM orders) latest
        WHERE o.placed BETWEEN DATE '2020-01-01' AND CAST('2020-06-01' AS DATE) + INTERVAL 30 DAYS
            AND (o.note NOT LIKE 'test%' OR o.id IN (1, -2)) AND o.customer IN (SELECT id FROM customers)
            AND NOT EXISTS (SELECT * FROM orders p WHERE p.id > o.id)
        GROUP BY ROLLUP (o.customer, c.name)
        HAVING count(DISTINCT o.id) > (SELECT min(id) FROM customers)
    )
    SELECT *, rank() OVER (PARTITION BY customer ORDER BY total DESC) AS place FROM spent
    UNION ALL
    SELECT *, coalesce(n, 0) FROM spent
    ORDER BY customer, place
    LIMIT 100
""")
report.pandas_api().pandas_on_spark.apply_batch(lambda batch: batch)
