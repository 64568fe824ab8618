"""What a program does around its call: to the frame before it, to the function, and to the result after it."""

from __future__ import annotations

import ast
from random import Random

from grammar.expressions import Table

# `before` makes the input anew. `frame` and `series` go on from a result of that sort.
AROUND = Table("""
before:
    psdf[psdf.COLUMN.notna()] ; psdf.dropna() ; psdf.sort_index(ascending=False) ; psdf.head(3) ; psdf.copy()
    psdf.reset_index(drop=True) ; psdf.spark.repartition(3) ; psdf[psdf.COLUMN.isna()] ; psdf.shift(1)
    psdf.drop_duplicates().sort_index() ; psdf.rename_axis('label') ; psdf.where(psdf.notna())
    psdf.ACCESSOR.apply_batch(lambda pdf: pdf.copy()) ; psdf.assign(COLUMN=psdf.COLUMN.shift(1))
    psdf.assign(**{'a b': 1}) ; psdf.assign(**{'a.b': psdf.COLUMN}) ; psdf.assign(extra=psdf.COLUMN.astype(str))
    psdf.assign(extra=psdf.COLUMN.astype('category')) ; psdf.assign(extra=None) ; psdf.assign(extra=psdf.COLUMN.isna())
    psdf.set_index('COLUMN', drop=False) ; psdf.set_index('COLUMN', drop=False, append=True) ; psdf.assign(index=2)
    psdf.assign(level=psdf.COLUMN).set_index('level') ; psdf.assign(level=psdf.COLUMN).set_index('level', append=True)
    psdf.rename_axis(columns='field') ; ps.concat([psdf, psdf]) ; ps.concat([psdf, psdf], ignore_index=True)
    psdf.reset_index() ; psdf.iloc[1:] ; psdf.iloc[:0] ; psdf.reindex([0, 1, 20]) ; psdf.astype({'COLUMN': 'Int64'})
    psdf.join(ps.DataFrame({'extra': [1, 2]})) ; psdf.join(ps.DataFrame({'extra': [True, False]}))
    ps.DataFrame({'extra': [1, 2]}).join(psdf, how='outer')[[*psdf.columns, 'extra']] ; psdf.rename(index=str)
    psdf.assign(extra=psdf.COLUMN.spark.transform(lambda c: F.array(c))) ; psdf.assign(extra=psdf.COLUMN.rank())
    psdf.assign(extra=psdf.COLUMN.spark.transform(lambda c: F.struct(c.alias('f')))) ; psdf.to_spark().TO_PANDAS_API()
    psdf.to_spark().withColumn('extra', F.array(F.lit(1), F.lit(None))).TO_PANDAS_API()
    psdf.to_spark().withColumn('extra', F.lit('a').cast('binary')).TO_PANDAS_API()
    psdf.to_spark().withColumn('extra', F.create_map(F.lit('a'), F.lit(1))).TO_PANDAS_API()
    psdf.to_spark().withColumn('extra', F.lit(float('nan'))).TO_PANDAS_API()
    psdf.to_spark().withColumn('extra', F.lit(None).cast('int')).TO_PANDAS_API()
frame:
    result.select_dtypes('object') ; result.select_dtypes('number') ; result.select_dtypes(exclude=['object'])
    result.select_dtypes('bool') ; result.select_dtypes(['int64', 'datetime64[ns]']) ; result.dropna() ; result.isna()
    result[[name for name in result.columns if result[name].dtype == object]] ; result.reset_index() ; result.count()
    result[[name for name, dtype in result.dtypes.items() if dtype.kind in 'Ob']] ; result.to_spark()
    result.astype(str) ; result.drop_duplicates().count() ; result.ACCESSOR.apply_batch(lambda pdf: pdf.dropna())
    result.join(psdf, rsuffix='_old') ; result.sort_index().head(2) ; result.max(numeric_only=True)
    ps.concat([result, result]) ; result.iloc[:, -1].apply(lambda v: v is None) ; result.iloc[:, -1].astype(bool)
    result.iloc[:, -1] == result.iloc[:, -1] ; result.iloc[:, -1] + result.iloc[:, -1] ; result.loc[[0, 2]]
series:
    result.to_frame().select_dtypes('object') ; result.to_frame().select_dtypes('number') ; psdf.assign(new=result)
    psdf.assign(new=result).select_dtypes(exclude=['object']) ; result.isna() ; result.dropna() ; result.astype(str)
    result + result ; result == result ; result.value_counts() ; result.reset_index() ; result.apply(lambda v: str(v))
    result.rename(str(result.dtype == object)) ; psdf[result.notna()] ; result.astype(result.dtype)
    result.astype(bool) ; result.to_frame('new').ACCESSOR.apply_batch(lambda pdf: pdf.assign(gone=pdf.new.isna()))
    result == 'a' ; result != 'a' ; result.eq('a') ; result.isin(['a', 1, True]) ; result > 'a' ; result.str.upper()
    result.fillna('a') ; result.fillna(0) ; result.fillna(False) ; result.replace('a', 'b') ; result.map({'a': 1, 1: 2})
    result.where(result.notna(), 0) ; result // 2 ; result / 2 ; result % 2 ; result + 1 ; -result ; ~result
    result & True ; result | result.isna() ; result.round(1) ; result.clip(0, 2) ; result.cumsum() ; result.diff()
    result.shift(1) ; result.between('a', 'b') ; result.astype('category') ; result.astype(float)
    result.factorize()[0] ; result.describe() ; result.to_frame().describe() ; result.to_frame().sum()
    result.to_frame().mean(numeric_only=True) ; result.to_frame('new').groupby('new').size()
    result.to_frame('new').set_index('new') ; ps.get_dummies(result)
    result.to_frame('new').assign(key=1).groupby('key').sum()
    result.to_frame('new').assign(key=1).groupby('key').max() ; result.to_frame('new').query("new == 'a'")
    result.to_frame('new').set_index('new').loc[['a']] ; result.mode() ; ps.from_pandas(result.to_pandas().astype(str))
    ps.Series([str(result.max())]) ; ps.Series([str(result.tolist()[:3])])
    result.spark.transform(lambda c: c.cast('string')) ; ps.to_numeric(result) ; result.to_frame().any(bool_only=True)
    result.to_frame().isin(['a']) ; result.to_frame().T ; result.duplicated() ; result.compare(result.shift(1))
    result.equals(result) ; np.isnan(result) ; np.abs(result) ; result.combine_first(result)
""")

# Ways to hand over `work`: a line that goes before the call, and the arguments of the call.
HANDOVERS = [
    ("", "lambda given: work(given)"),
    ("alias = work", "alias"),
    ("steps = {'first': work}", "steps['first']"),
    ("def outer(given):\n    return work(given)", "outer"),
    ("def make():\n    def inner(given):\n        return work(given)\n    return inner", "make()"),
    ("seen = []\ndef outer(given):\n    seen.append(1)\n    return work(given)", "outer"),
    ("def outer(given, *rest, **options):\n    given = work(given)\n    return given", "outer"),
    ("def outer(given):\n    return work(work(given))", "outer"),
    ("earlier = CALL", "work"),
]


def around(random: Random, heading: str, used: set[str]) -> str:
    template = random.choice([each.template for each in AROUND.productions if each.kind == heading])
    used.add(template)
    return template


def with_setting(random: Random, definition: str) -> tuple[str, str]:
    """Moves a literal of `work` out to a global, a default or a keyword. Returns the definition and the arguments."""
    tree = ast.parse(definition)
    constants = [node for node in ast.walk(tree) if isinstance(node, ast.Constant)]
    if not constants or any(isinstance(node, ast.JoinedStr) for node in ast.walk(tree)):
        return definition, "work"
    chosen = random.choice(constants)
    value, chosen.value = repr(chosen.value), "SETTING"
    text = ast.unparse(tree).replace("'SETTING'", "setting")
    return random.choice(
        [
            (f"setting = {value}\n{text}", "work"),
            (f"setting = 0.5\n{text}\nsetting = {value}", "work"),
            (text.replace("):", f", setting={value}):", 1), "work"),
            (text.replace("):", ", setting):", 1), f"work, setting={value}"),
            (text.replace("):", ", setting=0.5):", 1), f"work, setting={value}"),
        ]
    )
