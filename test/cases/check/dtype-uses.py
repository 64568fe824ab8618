# A hint changes some dtypes, which makes its fix unsafe where later code can tell.
# only: check
import pyspark.pandas as ps
shops = ps.DataFrame({"name": ["a", "b"], "size": [1, 2], "open": [True, None]})

# === Spark 4 finds a hinted text equal to nothing
shops["band"] = shops["size"].apply(lambda n: "big" if n > 1 else "small")  # finding: no-hint fix=unsafe reason="dtype <U0, not object, which `==` on line {line+1} can tell"
big = shops[shops.band == "big"]

# === Earlier releases compare the values
# target: spark-3.5
shops["band"] = shops["size"].apply(lambda n: "big" if n > 1 else "small")  # finding: no-hint fix=safe
big = shops[shops.band == "big"]

# === Other columns, and earlier code, cannot tell
print(shops.dtypes)
shops["band"] = shops["size"].apply(lambda n: "big" if n > 1 else "small")  # finding: no-hint fix=safe
first = shops[shops["name"] == "a"]

# === Columns are chosen by their dtype
upper = shops.pandas_on_spark.apply_batch(lambda p: p[["name"]] + "!")  # finding: no-hint fix=unsafe reason="`select_dtypes`"
def texts(frame): return frame.select_dtypes(include=object)
texts(upper)

# === A number keeps its dtype
halves = shops["size"].apply(lambda n: n / 2)  # finding: no-hint fix=safe
print(halves.dtype)

# === A boolean with nulls
closed = shops.open.apply(lambda flag: None if flag is None else not flag)  # finding: no-hint fix=unsafe reason="dtype bool, not object"
print(closed.dtype)

# === An integer with nulls
even = shops["size"].apply(lambda n: n if n % 2 == 0 else None)  # finding: no-hint fix=unsafe reason="stay an integer"
labels = even.astype(str)
