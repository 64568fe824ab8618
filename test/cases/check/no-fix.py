# These findings get no fix, and say why.
# only: check
import pyspark.pandas as ps
ids = ps.range(9).id

# ===
[ids.apply(lambda n: n + k) for k in (1, 2)]  # finding: no-hint fix=none reason="uses `k`"

# ===
(lambda k: ids.apply(lambda n: n + k))(1)  # finding: no-hint fix=none reason="uses `k`"

# ===
class Job:
    a = ids.apply(lambda n: n)  # finding: no-hint fix=none reason="method of the class"

# ===
ids.apply(lambda n, k=len([1]): n + k)  # finding: no-hint fix=none reason="defaults"

# ===
def f(n): return n
int = 3
ids.apply(f)  # finding: no-hint fix=none reason="its own `int`"

# ===
def f(n: 'Missing'): return n
ids.apply(f)  # finding: no-hint fix=none reason="annotation on line {line-1}"

# ===
ids.transform([lambda n: n])  # finding: no-hint fix=none reason="name is that of a column"

# ===
ids.apply(lambda n: n)  # finding: no-hint fix=none reason="does not parse"
x = = 1  # finding: syntax-error

# ===
def f(n): return n
ids.apply(f)  # finding: no-hint fix=none reason="on line {line+1}, where it needs float"
(ids / 2).apply(f)  # finding: no-hint

# ===
def f(n): return n * 2
ids.apply(f)  # finding: no-hint fix=none reason="another kind of hint"
ps.read_parquet('p').pandas_on_spark.apply_batch(f)  # finding: no-hint
