import numpy as np, pandas as pd

# === Whatever a declared frame holds, these columns have no null
# frame: pdf=n bigint not null, x double
# not-live: it reads a file
pdf = pd.read_parquet("scores")
df = pdf[["n"]].assign(a=pdf.n.clip(0, 9), b=pdf.n - pdf.n.mean(), c=np.where(pdf.x > 0, 1, 0))  # schema: n BIGINT NOT NULL,a BIGINT NOT NULL,b DOUBLE NOT NULL,c BIGINT NOT NULL

# === The values of a declared frame decide whether integers become floats
# frame: pdf=n bigint not null
# not-live: it reads a file
pdf = pd.read_parquet("scores")
df = pdf.assign(y=pdf.n.clip(upper=2.5))  # schema: none  # error: unknown-frame "`clip`"

# === A logarithm may be NaN
# frame: pdf=n bigint not null
# not-live: it reads a file
pdf = pd.read_parquet("scores")
df = pdf.assign(y=np.log(pdf.n))  # schema: none  # error: unknown-frame "depends on values"
