"""Statements that change a pandas frame, and the steps of a chain of methods on one."""

from __future__ import annotations

import re

from grammar.expressions import HOLE, KINDS, Production, Scope, Table

# FRAME is the frame. NEW is a column that the step makes of VALUE. OLD is a column that it has, SAME a literal of that
# one's kind, and ALIKE a series of that kind. NUMBER is a numeric column, NUMBERS all of them,
# LAST the newest column, and CONSTANT a literal like VALUE. A heading says what becomes of the columns.
STEPS = Table(r"""
adds:
    FRAME.assign(NEW=VALUE) ; FRAME['NEW'] = VALUE
adds, rarely:
    FRAME.assign(NEW=lambda FRAME: VALUE) ; FRAME.loc[:, 'NEW'] = VALUE ; FRAME.loc[$bool, 'NEW'] = VALUE
    FRAME.insert(0, 'NEW', VALUE) ; FRAME['NEW'] = VALUE.values ; FRAME['NEW'] = VALUE.to_numpy()
    FRAME['NEW'] = VALUE.tolist() ; FRAME['NEW'] = [v for v in VALUE] ; FRAME['NEW'] = np.where($bool, VALUE, CONSTANT)
    FRAME['NEW'] = np.where($bool, CONSTANT, CONSTANT) ; FRAME['NEW'] = np.where($bool, VALUE, $NULL)
    FRAME['NEW'] = np.select([$bool, $bool], [CONSTANT, CONSTANT], CONSTANT) ; FRAME['NEW'] = CONSTANT
    FRAME.loc[$bool, 'NEW'] = CONSTANT ; FRAME.assign(NEW=CONSTANT) ; FRAME.join(VALUE.rename('NEW'))
    pd.concat([FRAME, VALUE.rename('NEW')], axis=1) ; FRAME.assign(**{'NEW': VALUE}) ; FRAME['NEW'] = np.array(VALUE)
counts, rarely:
    FRAME['NEW'] = FRAME[NUMBERS].sum(axis=1) ; FRAME['NEW'] = FRAME[NUMBERS].max(axis=1) ; FRAME['NEW'] = FRAME.index
    FRAME['NEW'] = FRAME[NUMBERS].mean(axis=1) ; FRAME['NEW'] = FRAME.isna().sum(axis=1) ; FRAME['NEW'] = len(FRAME)
    FRAME['NEW'] = FRAME.count(axis=1) ; FRAME.eval('NEW = NUMBER * 2') ; FRAME['NEW'] = FRAME.eval('NUMBER / NUMBER')
    FRAME['NEW'] = FRAME.sum(axis=1, numeric_only=True) ; FRAME['NEW'] = np.arange(len(FRAME))
    FRAME['NEW'] = FRAME[NUMBERS].prod(axis=1) ; FRAME['NEW'] = FRAME[NUMBERS].values[:, 0]
    FRAME['NEW'] = FRAME.select_dtypes('number').shape[1] ; FRAME['NEW'] = FRAME.groupby('OLD').cumcount()
    FRAME['NEW'] = [a + b for a, b in zip(FRAME.NUMBER, FRAME.NUMBER)]
    FRAME['NEW'] = FRAME[NUMBERS].apply(sum, axis=1) ; FRAME['NEW'] = [row.NUMBER for row in FRAME.itertuples()]
    FRAME['NEW'] = [r['NUMBER'] for _, r in FRAME.iterrows()]
filters:
    FRAME[$bool] ; FRAME[$bool].copy() ; FRAME[FRAME.NUMBER > 2].copy() ; FRAME.dropna() ; FRAME[FRAME.OLD != SAME]
filters, rarely:
    FRAME.loc[FRAME['NUMBER'] < 3] ; FRAME.query('NUMBER > 2').copy() ; FRAME[FRAME.OLD.notna()].copy()
    FRAME[FRAME.OLD.isna()].copy()
keeps:
    FRAME['OLD'] = ALIKE ; FRAME.copy() ; FRAME.fillna({'OLD': SAME})
keeps, rarely:
    FRAME.loc[$bool] ; FRAME[~$bool] ; FRAME.loc[lambda FRAME: $bool] ; FRAME.dropna(subset=['OLD'])
    FRAME.fillna(SAME) ; FRAME.dropna(how='all') ; FRAME.query('NUMBER > 2') ; FRAME.query('OLD == OLD')
    FRAME.query('NUMBER != 3') ; FRAME.loc[$bool, 'OLD'] = SAME ; FRAME.loc[$bool, 'OLD'] = ALIKE
    FRAME.loc[$bool, 'OLD'] = $NULL ; FRAME.loc[:, 'OLD'] = ALIKE ; FRAME['OLD'] += ALIKE ; FRAME['NUMBER'] *= $NUM
    FRAME['NUMBER'] /= $NUM ; FRAME.OLD = ALIKE ; FRAME.where($bool) ; FRAME.mask($bool) ; FRAME.replace(SAME, SAME)
    FRAME.replace(SAME, $NULL) ; FRAME.replace({'OLD': {SAME: SAME}}) ; FRAME.round($SMALL)
    FRAME.astype({'NUMBER': $REAL}) ; FRAME.astype(object) ; FRAME.astype({'NUMBER': $WHOLE}) ; FRAME.infer_objects()
    FRAME.convert_dtypes() ; FRAME.sort_values('OLD') ; FRAME.sort_index() ; FRAME.reset_index(drop=True)
    FRAME.drop_duplicates() ; FRAME.head(2) ; FRAME.iloc[1:] ; FRAME.ffill() ; FRAME.drop(FRAME[$bool].index)
    FRAME.rename_axis('row') ; FRAME.pipe(lambda FRAME: FRAME[$bool]) ; FRAME.explode('OLD') ; pd.concat([FRAME, FRAME])
    pd.concat([FRAME[$bool], FRAME[$bool]]) ; FRAME.T.T ; FRAME.dropna(inplace=True)
    FRAME.fillna({'OLD': SAME}, inplace=True) ; FRAME.update(ALIKE.rename('OLD')) ; FRAME[FRAME.notna().all(axis=1)]
    FRAME.apply(lambda z: z) ; FRAME.apply(lambda z: z, axis=1) ; FRAME.iloc[:, ::-1] ; FRAME.map(lambda v: v)
    FRAME[NUMBERS] = FRAME[NUMBERS] * $NUM ; FRAME[NUMBERS] = FRAME[NUMBERS].fillna($NUM)
    for name in NUMBERS: FRAME[name] = FRAME[name] * $NUM ; for name in FRAME: FRAME[name] = FRAME[name].fillna(SAME)
    if $bool.any(): FRAME['OLD'] = ALIKE ; if FRAME.OLD.dtype == object: FRAME['OLD'] = SAME ; assert len(FRAME)
    FRAME.index = FRAME.index + 1 ; FRAME.columns.name = 'field' ; FRAME.iloc[0, 0] = SAME ; first = FRAME.OLD.iloc[0]
    FRAME.set_index('OLD', drop=False) ; FRAME[$bool.values] ; FRAME[sorted(FRAME.columns)] ; FRAME.iloc[0:0]
drops:
    FRAME.drop(columns=['OLD'])
drops, rarely:
    FRAME.drop('OLD', axis=1) ; del FRAME['OLD'] ; FRAME.pop('OLD') ; FRAME.set_index('OLD')
    FRAME.rename(columns={'OLD': 'renamed'}) ; FRAME.set_index('OLD', append=True)
ends:
    FRAME[['LAST']] ; FRAME[['LAST']].copy() ; pd.DataFrame({'NEW': VALUE}) ; FRAME[NUMBERS] * $NUM
    FRAME[NUMBERS] + $NUM
ends, rarely:
    VALUE.to_frame('NEW') ; VALUE.to_frame() ; pd.DataFrame({'NEW': VALUE, 'other': FRAME.OLD}) ; FRAME.isna()
    pd.DataFrame({'NEW': VALUE.values}) ; pd.DataFrame({'NEW': VALUE.values}, index=FRAME.index) ; FRAME.astype(str)
    FRAME.loc[$bool, ['LAST']] ; FRAME.select_dtypes('number') ; FRAME.select_dtypes('object') ; FRAME.reset_index()
    FRAME.select_dtypes(exclude='float') ; FRAME.select_dtypes('bool') ; FRAME.dropna(axis=1) ; FRAME.add_prefix('p_')
    FRAME.rename(columns=str.upper) ; FRAME.filter(items=['LAST']) ; FRAME.iloc[:, :1] ; FRAME[NUMBERS].abs()
    FRAME[NUMBERS] // $NUM ; FRAME[NUMBERS] ** $NUM ; FRAME[NUMBERS] > $NUM ; FRAME[NUMBERS].clip(0, $NUM)
    FRAME[NUMBERS] % $NUM ; np.sqrt(FRAME[NUMBERS]) ; FRAME[NUMBERS].div($num, axis=0) ; FRAME[NUMBERS].astype($REAL)
    FRAME[NUMBERS].where(FRAME[NUMBERS] > $NUM, $NUM) ; FRAME[NUMBERS][FRAME[NUMBERS] > $NUM] ; FRAME == SAME
    FRAME[NUMBERS].apply(np.log) ; FRAME.map(str) ; FRAME[NUMBERS].map(lambda v: v * $NUM) ; FRAME.melt()
    $text.str.split(' ', expand=True).add_prefix('p') ; $text.str.extract('(?P<a>.)(?P<b>.)?') ; $text.str.get_dummies()
    pd.get_dummies(FRAME) ; FRAME.groupby('OLD').size().to_frame('rows') ; $stamp.dt.isocalendar() ; FRAME.isin([SAME])
    FRAME.merge(pd.DataFrame({'NUMBER': [1, 2], 'label': [10, 20]}), how='left') ; FRAME.reindex(columns=['OLD', 'q'])
    pd.DataFrame(FRAME.values, columns=FRAME.columns, index=FRAME.index) ; FRAME[NUMBERS] - FRAME[NUMBERS].mean()
    pd.DataFrame(FRAME.to_dict('records'), index=FRAME.index) ; -FRAME[NUMBERS] ; FRAME[NUMBERS].fillna($NUM)
""")
IN_PLACE = (
    "inplace=True",
    ".insert(",
    ".update(",
    ".pop(",
    "del ",
    "assert ",
    "] = ",
    "OLD = ",
    "index = ",
    "name = ",
    "first = ",
    " += ",
    " *= ",
    " /= ",
)


def is_statement(production: Production) -> bool:
    return any(mark in production.template for mark in IN_PLACE)


def draw_step(scope: Scope, effects: list[str], as_expression: bool = False) -> Production:
    numbers = any(kind in ("int", "float") for kind in scope.columns.values())
    is_rare = scope.chance(scope.daring)
    effect = scope.random.choice(effects)
    effect = "counts" if effect == "adds" and is_rare and scope.chance(0.25) else effect
    effect = "keeps" if effect == "drops" and len(scope.columns) == 1 else effect
    steps = [
        step
        for step in STEPS.productions
        if (step.kind, bool(step.tier)) == (effect, is_rare)
        and step.fits(scope.kinds(2))
        and (numbers or "NUMBER" not in step.template)
        and not (as_expression and is_statement(step))
    ]
    return scope.random.choice(steps)


def write_step(scope: Scope, step: Production) -> str:
    """The text of a step. The scope's columns become those that it leaves."""
    random, columns = scope.random, scope.columns
    scope.used.add(step.template)
    old, new = random.choice(list(columns)), next(name for name in "cdefghjlopq" if name not in columns)
    numbers = [name for name, kind in columns.items() if kind in ("int", "float")]
    depth = scope.depth()
    kind = scope.some_kind(depth, KINDS)
    words = {
        "FRAME": lambda: scope.frame,
        "NEW": lambda: new,
        "OLD": lambda: old,
        "LAST": lambda: list(columns)[-1],
        "NUMBERS": lambda: repr(numbers),
        "NUMBER": lambda: random.choice(numbers),
        "VALUE": lambda: scope.expression(kind, depth),
        "CONSTANT": lambda: f"({scope.literal(kind.upper())})",
        "ALIKE": lambda: scope.expression(columns[old], depth),
        "SAME": lambda: f"({scope.literal(columns[old].upper())})",
    }
    text = HOLE.sub(lambda hole: scope.hole(hole[1], scope.depth()), step.template)
    text = re.sub(rf"\b({'|'.join(words)})\b", lambda word: words[word[1]](), text)
    if step.kind in ("adds", "counts"):
        scope.columns = {**columns, new: kind if step.kind == "adds" else "float"}
    elif step.kind == "drops":
        scope.columns = {name: each for name, each in columns.items() if name != old}
    return text


def statement(scope: Scope, effects: list[str]) -> str:
    step = draw_step(scope, effects)
    text = write_step(scope, step)
    return text if is_statement(step) else f"{scope.frame} = {text}"
