# A `hint2schema: ignore` comment silences the findings of its own statement, and no others.
import pyspark.pandas as ps
ids = ps.range(9).id

# === A comment at the end of the call
ids.apply(lambda n: n)  # hint2schema: ignore[no-hint]
def half(n) -> int:  # finding: type-mismatch
    return n / 2
ids.apply(half)
ids.to_frame().pandas_on_spark.apply_batch(lambda pdf: pdf.head())  # finding: no-hint

# === A comment with no codes, after another tool's
ids.apply(lambda n: n)  # noqa: B018  # hint2schema: ignore
def half(n) -> int:  # finding: type-mismatch
    return n / 2
ids.apply(half)
ids.to_frame().pandas_on_spark.apply_batch(lambda pdf: pdf.head())  # finding: no-hint

# === A comment on the line above, with several codes
# hint2schema: ignore[risky-type, no-hint]
ids.apply(lambda n: n)
def half(n) -> int:  # finding: type-mismatch
    return n / 2
ids.apply(half)
ids.to_frame().pandas_on_spark.apply_batch(lambda pdf: pdf.head())  # finding: no-hint

# === A comment on the last line of the call
ids.apply(
 lambda n: n
)  # hint2schema: ignore[no-hint]
def half(n) -> int:  # finding: type-mismatch
    return n / 2
ids.apply(half)
ids.to_frame().pandas_on_spark.apply_batch(lambda pdf: pdf.head())  # finding: no-hint

# === A comment on the call covers a finding in the function
ids.apply(lambda n: n)  # finding: no-hint
def half(n) -> int:
    return n / 2
ids.apply(half)  # hint2schema: ignore[type-mismatch]
ids.to_frame().pandas_on_spark.apply_batch(lambda pdf: pdf.head())  # finding: no-hint

# === A comment on the `def`
ids.apply(lambda n: n)  # finding: no-hint
def half(n) -> int:  # hint2schema: ignore[type-mismatch]
    return n / 2
ids.apply(half)
ids.to_frame().pandas_on_spark.apply_batch(lambda pdf: pdf.head())  # finding: no-hint

# === A comment on the `def` for another rule
ids.apply(lambda n: n)  # finding: no-hint
def half(n) -> int:  # hint2schema: ignore[no-hint]  # finding: type-mismatch
    return n / 2
ids.apply(half)
ids.to_frame().pandas_on_spark.apply_batch(lambda pdf: pdf.head())  # finding: no-hint

# === A string is not a comment
ids.apply(lambda n: n); '# hint2schema: ignore'  # finding: no-hint
def half(n) -> int:  # finding: type-mismatch
    return n / 2
ids.apply(half)
ids.to_frame().pandas_on_spark.apply_batch(lambda pdf: pdf.head())  # finding: no-hint
