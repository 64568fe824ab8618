# Another use of a function, where the hint may not fit, makes its fix unsafe.
import pyspark.pandas as ps
ids = ps.range(9).id
def f(n): return n + 1

# === It is given to unreadable code
ids.apply(f)  # finding: no-hint fix=unsafe reason="given away on line {line+2}"
import vendor
vendor.run(f)

# === It is applied to a parameter
ids.apply(f)  # finding: no-hint fix=unsafe reason="given away on line {line+1}"
def step(data): return data.apply(f)

# === It is applied to a column of unknown type
ids.apply(f)  # finding: no-hint fix=unsafe reason="given away on line {line+1}"
ps.read_parquet('p').a.apply(f)  # finding: no-hint
