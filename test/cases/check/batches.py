# A fix is safe only if each operation is known to give the same for any cut into batches.
# only: check
import numpy as np, pandas as pd, pyspark.pandas as ps
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
schema = "id long, qty long, small int, price double, name string, paid boolean, at timestamp"
orders = spark.read.schema(schema).parquet("orders").pandas_api()
numbers = orders[["qty", "small", "price", "paid"]]
solid = ps.DataFrame({"id": [1, 2], "name": ["Ann Lee", "Bo"], "day": ["2024-01-02", "2024-02-03"], "paid": [True, False]})

# === Ordinary bodies are safe, even where every column may have nulls
orders.pandas_on_spark.apply_batch(lambda p: p.assign(total=p.qty * p.price + 1))  # finding: no-hint fix=safe
orders.pandas_on_spark.apply_batch(lambda p: p[(p.qty > 3) & p.name.notna()])  # finding: no-hint fix=safe
orders.pandas_on_spark.apply_batch(lambda p: p.assign(name=p.name.str.strip().str.upper()))  # finding: no-hint fix=safe
orders.pandas_on_spark.apply_batch(lambda p: p.assign(band=np.where(p.price > 9, "high", "low")))  # finding: no-hint fix=safe
orders.pandas_on_spark.apply_batch(lambda p: p.fillna({"qty": 0, "name": ""}))  # finding: no-hint fix=safe
orders.pandas_on_spark.apply_batch(lambda p: p.assign(month=p["at"].dt.year * 100 + p["at"].dt.month))  # finding: no-hint fix=safe
orders.pandas_on_spark.apply_batch(lambda p: p.query("price > 1 and name != 'x'"))  # finding: no-hint fix=safe
orders.apply(lambda row: row.qty * row.price, axis=1)  # finding: no-hint fix=safe

# === A batch that a filter has emptied
def by_row(p):
    p = p[p.id > 1]
    return p.assign(label=p.apply(lambda row: row["name"].lower(), axis=1))
# finding: no-hint fix=unsafe reason="`apply` on line {line-1} raises or gives another result for a batch that has no rows left"
solid.pandas_on_spark.apply_batch(by_row)
solid.pandas_on_spark.apply_batch(lambda p: p.query("id > 1").id.map(str).str.len().to_frame())  # finding: no-hint fix=unsafe reason="no rows left"
orders.pandas_on_spark.apply_batch(lambda p: p.dropna().price.map(str).str.len().to_frame())  # finding: no-hint fix=unsafe reason="no rows left"

# === A column that has only nulls in one batch
solid.pandas_on_spark.apply_batch(lambda p: p.assign(last=p.name.str.split(" ").str[1].str.lower()))  # finding: no-hint fix=unsafe reason="`lower` on line {line} raises or gives another result for a batch in which a column has only nulls"
solid.pandas_on_spark.apply_batch(lambda p: p.assign(first=p.name.str.split(" ").str[0].str.lower()))  # finding: no-hint fix=safe
solid.pandas_on_spark.apply_batch(lambda p: p.assign(root=np.sqrt(p.id.map(lambda n: n / 2 if n > 1 else None))))  # finding: no-hint fix=unsafe reason="only nulls"
solid.pandas_on_spark.apply_batch(lambda p: p.assign(root=np.sqrt(p.id.map(lambda n: n / 2 if n > 1 else np.nan))))  # finding: no-hint fix=safe

# === Rows that repeat
solid.pandas_on_spark.apply_batch(lambda p: p[~p.name.duplicated()])  # finding: no-hint fix=unsafe reason="works across rows"
solid.pandas_on_spark.apply_batch(lambda p: p[["paid"]].head(2))  # finding: no-hint fix=unsafe reason="works across rows"

# === A format that pandas takes from the whole batch
orders.pandas_on_spark.apply_batch(lambda p: p[["at"]].astype(str))  # finding: no-hint fix=unsafe reason="`astype` on line {line} works across rows"
orders.pandas_on_spark.apply_batch(lambda p: p.assign(day=pd.to_datetime(p.name)))  # finding: no-hint fix=unsafe reason="`to_datetime` on line {line} works across rows"

# === A boolean with nulls is an object
numbers.pandas_on_spark.apply_batch(lambda p: p.dropna().pipe(lambda q: q.assign(due=~q.paid)))  # finding: no-hint fix=unsafe reason="`~` on line {line} can tell booleans from objects"
orders[["paid"]].apply(lambda row: row.paid is True, axis=1)  # finding: no-hint fix=unsafe reason="booleans from objects"
orders.apply(lambda row: row.paid is True, axis=1)  # finding: no-hint fix=safe

# === An integer with nulls is a float, or masked
numbers.pandas_on_spark.apply_batch(lambda p: p[["qty"]].astype(str))  # finding: no-hint fix=unsafe reason="an integer from a float"
numbers.pandas_on_spark.apply_batch(lambda p: p.assign(whole=p.qty.map(lambda n: isinstance(n, int))))  # finding: no-hint fix=unsafe reason="`isinstance`"
numbers.pandas_on_spark.apply_batch(lambda p: p.assign(rate=1 / -p.qty))  # finding: no-hint fix=unsafe reason="`/`"
numbers.pandas_on_spark.apply_batch(lambda p: p[p.qty != 3])  # finding: no-hint fix=safe
orders.pandas_on_spark.apply_batch(lambda p: p[p.qty != 3])  # finding: no-hint fix=unsafe reason="NaN from pd.NA"

# === An integer with nulls overflows only as an integer
numbers.pandas_on_spark.apply_batch(lambda p: p.assign(cube=p.qty ** 3))  # finding: no-hint fix=unsafe reason="`**` on line {line} may give a number too large"
numbers.pandas_on_spark.apply_batch(lambda p: p.assign(micros=p.small * 1_000_000))  # finding: no-hint fix=unsafe reason="too large"
orders.qty.apply(lambda n: n * n * n)  # finding: no-hint fix=unsafe reason="too large"

# === Written rows show what cannot happen
solid.pandas_on_spark.apply_batch(lambda p: p.assign(text=p.id.astype(str), due=~p.paid))  # finding: no-hint fix=safe
solid.pandas_on_spark.apply_batch(lambda p: p.assign(initial=p.name.str[0].str.lower()))  # finding: no-hint fix=safe
solid.pandas_on_spark.apply_batch(lambda p: p.assign(day=pd.to_datetime(p.day)))  # finding: no-hint fix=safe
few = spark.createDataFrame([(3,), (None,)], "n long").pandas_api()
few.pandas_on_spark.apply_batch(lambda p: p ** 3)  # finding: no-hint fix=safe
few.pandas_on_spark.apply_batch(lambda p: p ** 40)  # finding: no-hint fix=unsafe reason="too large"

# === An exception that is caught
def parsed(p):
    try:
        return p.assign(code=p.name.astype(int))
    except ValueError:
        return p.assign(code=0)
solid.pandas_on_spark.apply_batch(parsed)  # finding: no-hint fix=unsafe reason="`astype` on line {line-3} may raise for one batch"

# === A form of a call that has not been measured
solid.pandas_on_spark.apply_batch(lambda p: p.assign(late=pd.to_datetime(p.day, dayfirst=True)))  # finding: no-hint fix=unsafe reason="`to_datetime` on line {line} is not known to give the same result"

# === A function of NumPy's that writes into its argument
def in_place(p):
    values = p.price.copy()
    np.log(p.price, values)
    return p.assign(log=values)
numbers.pandas_on_spark.apply_batch(in_place)  # finding: no-hint fix=none

# === A null in a row is tested for, or computed with
orders.apply(lambda row: 0 if pd.isna(row.qty) else 1, axis=1)  # finding: no-hint fix=safe
orders.apply(lambda row: row.qty + 1, axis=1)  # finding: no-hint fix=safe
orders.apply(lambda row: 1 if row.qty > 2 else 0, axis=1)  # finding: no-hint fix=unsafe reason="NaN from pd.NA"

# === A time with nanoseconds, which a worker cannot hand back
solid.pandas_on_spark.apply_batch(lambda p: p.assign(at=p.id.astype("datetime64[ns]")))  # finding: no-hint fix=unsafe
