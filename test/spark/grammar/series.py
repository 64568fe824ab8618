"""Productions over whole series, from the API of pandas and NumPy."""

from grammar.expressions import Table

SERIES = Table(r"""
same:
    $each
same, with gaps:
    $same.where($bool) ; $same.mask($bool) ; $same[$bool] ; $same.dropna() ; $bool.map({True: $SAME})
    $bool.apply(lambda v: $SAME if v else None) ; $same.where($bool, None)
int, with gaps:
    $int.apply(lambda v: v if v < 4 else None) ; $int.map({1: 10, 2: 20, 3: 30}) ; $text.str[1:].str[2].str.len()
    $int.apply(lambda v: 1 if v > 3 else np.nan) ; $int // ($int % 2) ; $int.replace(2, None)
float, with gaps:
    $num.apply(lambda v: v * 1.5 if v < 3 else None) ; $num.map({1: 0.5, 2: 1.5}) ; $num.apply(lambda v: v / 2)
    $num.map(lambda v: None if pd.isna(v) else v / 2) ; pd.to_numeric($text, errors='coerce')
bool, with gaps:
    $num.apply(lambda v: v > 2) ; $num.apply(lambda v: v > 1 if v < 4 else None) ; $text.str[2].str.isalpha()
    $text.map(lambda v: v == 'a') ; $text.map({'a': True, 'x': False})
text, with gaps:
    $text.str.split(' ').str[1] ; $text.str[2] ; $text.str.extract('([0-9]+)', expand=False) ; $text.map(str)
    $text.map({'a': 'A', 'x': 'X', 'a b': 'B'}) ; $num.apply(lambda v: 'high' if v > 2 else None)
    $text.apply(lambda v: v if v and ' ' in v else None) ; $num.map(lambda v: 'high' if v > 2 else 'low')
stamp, with gaps:
    $stamp.apply(lambda v: v if v.hour else None) ; pd.to_datetime($text, errors='coerce') ; $stamp.map(lambda v: v)
delta, with gaps:
    $delta.apply(lambda v: v if v.days else None) ; $delta.map(lambda v: v * 2)
same, rarely:
    $same.where($bool) ; $same.where($bool, $SAME) ; $same.where($bool, $same) ; $same.mask($bool) ; $same.copy()
    $same.mask($bool, $SAME) ; $same.where($bool, $NULL) ; $same.mask($bool, $same) ; $same.fillna($SAME)
    $same.fillna($same) ; $same.combine_first($same) ; $same.replace($SAME, $SAME) ; $same.replace($SAME, $NULL)
    $same.replace({$SAME: $SAME}) ; $same[$bool] ; $same.loc[$bool] ; $same.dropna() ; $same.rename('r')
    $same.astype(object) ; $same.infer_objects() ; $same.convert_dtypes() ; $same.shift($SMALL) ; $same.ffill()
    $same.map({$SAME: $SAME}) ; $same.apply(lambda v: v) ; $same.map(lambda v: v) ; $same.pipe(lambda z: z)
    $same.case_when([($bool, $SAME)]) ; $bool.map({True: $SAME, False: $SAME}) ; $bool.map({True: $SAME})
    $int.map({1: $SAME, 2: $SAME}) ; $text.map({'a': $SAME, 'x': $SAME}) ; $same.to_frame().iloc[:, 0]
    $same.where($bool).fillna($SAME) ; $same.reset_index(drop=True) ; $same.sort_values() ; $same.explode()
    $same.astype('category') ; $same.transform(lambda z: z) ; $same.combine($same, lambda a, b: a)
    (lambda z: pd.Series(z.tolist(), index=z.index))($same) ; (lambda z: pd.Series(z.values, index=z.index))($same)
    (lambda z: pd.Series(np.where(z, $SAME, $SAME), index=z.index))($bool) ; $same.fillna($SAME, limit=1)
    $same.where($bool, $TEXT) ; $same.fillna($INT) ; $same.fillna($TEXT) ; $same.clip(lower=$SAME) ; $same.squeeze()
    $same.drop_duplicates() ; $same.iloc[::-1] ; pd.Series($same) ; $any.map(lambda v: $SAME)
int:
    $int + $int ; $int + $INT ; $int - $int ; $int - $INT ; $int * $INT ; $int * $int ; $INT - $int ; -$int
    $int // $INT ; $int % $INT ; $int.abs() ; $int.fillna($INT) ; $int.clip($INT, 50) ; $bool.astype($WHOLE)
    $text.str.len() ; $stamp.dt.year ; $stamp.dt.month ; $stamp.dt.hour ; $delta.dt.days ; $list.str.len()
    $float.fillna(0).astype($WHOLE) ; $int.where($bool, $INT) ; $int ** 2 ; $text.str.count($PATTERN)
int, rarely:
    $int // $int ; $int % $int ; $INT // $int ; $INT % $int ; $int ** $INT ; $int ** $int ; $INT ** $int ; +$int
    ~$int ; $int & $INT ; $int | $int ; $int ^ $INT ; abs($int) ; $int.round($SMALL) ; round($int) ; $int.round(-1)
    $int.astype($WHOLE) ; $float.astype($WHOLE) ; $float.round().astype($WHOLE) ; $text.astype($WHOLE)
    $stamp.astype('int64') ; $delta.astype('int64') ; $decimal.astype(int) ; $int.fillna($INT).astype($WHOLE)
    $bool + $bool ; $bool * $INT ; $bool + $int ; $bool * $int ; $INT - $bool ; $bool // $INT ; $bool ** $INT
    $int.add($int, fill_value=$INT) ; $int.sub($INT) ; $int.mul($int) ; $int.floordiv($int) ; $int.mod($INT)
    $int.pow($SMALL) ; $int.rsub($INT) ; $int.rfloordiv($INT) ; divmod($int, $INT)[0] ; $int.clip(upper=$int)
    $int.clip(lower=$NUM) ; $int.fillna($FLOAT) ; $int.where($bool, $FLOAT) ; $int.mask($bool, $FLOAT)
    $int.replace($INT, $FLOAT) ; np.abs($int) ; np.sign($int) ; np.square($int) ; np.negative($int)
    np.maximum($int, $INT) ; np.minimum($int, $int) ; np.fmax($int, $int) ; np.power($int, $SMALL) ; np.mod($int, $int)
    np.floor_divide($int, $int) ; np.floor($int) ; np.ceil($int) ; np.clip($int, 0, $INT) ; np.gcd($int, $INT)
    np.left_shift($int, $SMALL) ; np.reciprocal($int) ; np.fmod($int, $INT) ; np.add($int, $bool) ; np.round($int)
    $text.str.find($TEXT) ; $text.str.rfind($TEXT) ; $text.str.index($TEXT) ; $text.map(len) ; $list.map(len)
    $num.map(int) ; $float.apply(round) ; $float.apply(math.floor) ; pd.to_numeric($text, errors=$ERRORS)
    pd.to_numeric($num, downcast='integer') ; pd.to_numeric($int) ; pd.to_numeric($bool) ; $stamp.dt.day
    $stamp.dt.minute ; $stamp.dt.second ; $stamp.dt.microsecond ; $stamp.dt.dayofweek ; $stamp.dt.dayofyear
    $stamp.dt.quarter ; $stamp.dt.days_in_month ; $stamp.dt.isocalendar().week ; $delta.dt.seconds ; $stamp.dt.weekday
    $delta.dt.microseconds ; $delta.dt.components.hours ; $delta // $DELTA ; $delta // $delta ; $int.cumsum()
    $int - $int.min() ; $int.diff() ; $any.astype('category').cat.codes ; pd.cut($num, [0, 2, 50], labels=False)
    $int + len($any) ; $int + $any.size ; $int * 0 + $any.index ; $any.index.to_series() ; ($date - $date).dt.days
float:
    $float + $num ; $float - $num ; $float * $num ; $num * $FLOAT ; $num + $FLOAT ; $num / $num ; $num / $INT
    $float.round($SMALL) ; $float.abs() ; $float.fillna($NUM) ; $num.astype($REAL) ; np.sqrt($num) ; np.log($num)
    $float.clip($NUM, 50) ; $float.where($bool, $NUM) ; $delta.dt.total_seconds() ; $decimal.astype(float) ; -$float
float, rarely:
    $float // $num ; $float % $num ; $num // $FLOAT ; $num % $FLOAT ; $NUM / $num ; $num ** $FLOAT ; $float ** $num
    $FLOAT ** $num ; $float ** $INT ; $bool / $num ; $bool * $float ; $bool * $FLOAT ; $bool.astype($REAL)
    $text.astype($REAL) ; round($float, $SMALL) ; $float.round() ; $num.div($num, fill_value=$NUM) ; $num.rdiv($NUM)
    $float.add($num, fill_value=$NUM) ; $num.truediv($NUM) ; $float.mul($NUM) ; $float.clip($num, $num)
    $float.replace([np.inf, -np.inf], $NULL) ; $float.replace(np.nan, $NUM) ; $float.replace(np.inf, $NUM)
    np.exp($num) ; np.log1p($num) ; np.log10($num) ; np.log2($num) ; np.sin($num) ; np.cos($num) ; np.tan($num)
    np.tanh($num) ; np.arcsin($num) ; np.arctan2($num, $num) ; np.hypot($num, $num) ; np.cbrt($num) ; np.expm1($num)
    np.floor($float) ; np.ceil($float) ; np.rint($num) ; np.trunc($float) ; np.sign($float) ; np.fabs($num)
    np.maximum($float, $num) ; np.fmin($float, $NUM) ; np.power($num, $FLOAT) ; np.copysign($num, $num)
    np.round($float, $SMALL) ; np.divide($num, $num) ; np.radians($num) ; np.sqrt($bool) ; np.log($decimal)
    np.float_power($num, $INT) ; np.heaviside($num, $NUM) ; np.nextafter($num, $NUM) ; np.modf($num)[0]
    $num.apply(np.sqrt) ; $num.map(float) ; $num.apply(math.sqrt) ; $num.transform('sqrt') ; $float.agg(np.abs)
    pd.to_numeric($decimal) ; pd.to_numeric($float, downcast='float') ; $delta / $DELTA ; $delta / $delta
    $num - $num.mean() ; $num / $num.sum() ; $num.rank() ; $num.pct_change() ; $num.rolling(2).mean()
    $float.interpolate() ; $float.cummax() ; $float.fillna($float.median()) ; $num.groupby($any).transform('mean')
    pd.concat([$num, $num], axis=1).sum(axis=1) ; pd.concat([$num, $num], axis=1).max(axis=1)
bool:
    $num > $NUM ; $num < $NUM ; $num >= $num ; $int == $INT ; $num != $NUM ; $text == $TEXT ; $any.isna() ; ~$bool
    $any.notna() ; $bool & $bool ; $bool | $bool ; $text.str.contains($PATTERN) ; $text.str.startswith($TEXT)
    $stamp > $STAMP ; $num.between(1, $NUM) ; $int.isin([$INT, $INT]) ; $text.isin([$TEXT, $TEXT]) ; $decimal > $INT
    $delta > $DELTA ; $date > $DATE
bool, rarely:
    $bool ^ $bool ; $bool == $bool ; $bool != $BOOL ; $bool == $BOOL ; $bool & $BOOL ; $BOOL | $bool ; -$bool
    $bool * $bool ; $bool > $bool ; $bool.fillna($BOOL) ; $bool.fillna($BOOL).astype(bool) ; $any.astype(bool)
    $bool.astype('boolean') ; $bool.abs() ; $bool.eq($BOOL) ; $bool.isin([$BOOL]) ; $bool & $int ; $num == $num
    $num.ne($num) ; $num.le($NUM) ; $num.gt($num, fill_value=$NUM) ; $num.between($num, $num) ; $any == $NULL
    $any != $NULL ; $any.isin([$NULL]) ; $any.isin([$NULL, $INT]) ; $num.isin([$NUM]) ; $int.isin([$TEXT])
    $any.isnull() ; $any.notnull() ; pd.isna($any) ; pd.notna($any) ; $any == $any ; $any.duplicated()
    $text != $text ; $text < $TEXT ; $text >= $text ; $text.str.endswith($TEXT) ; $text.str.match($PATTERN)
    $text.str.contains($TEXT, regex=False, na=$BOOL) ; $text.str.fullmatch($PATTERN) ; $text.str.isdigit()
    $text.str.contains($PATTERN, na=False) ; $text.str.startswith($TEXT, na=False) ; $text.str.isalpha()
    $text.str.isupper() ; $text.str.islower() ; $text.str.isspace() ; $text.str.isnumeric() ; $text.str.istitle()
    $text.str.contains($PATTERN, case=False) ; $text.str.isalnum() ; $stamp.dt.is_month_end ; $stamp.dt.is_leap_year
    $stamp.dt.is_year_start ; $stamp == $stamp ; $stamp <= '2024-01-02' ; $stamp.isin(['2024-01-02']) ; $date == $DATE
    $date < $date ; $stamp.between('2024-01-01', '2024-01-02') ; $delta == $delta ; $decimal == $num ; $date == $stamp
    $decimal <= $DECIMAL ; np.isnan($num) ; np.isinf($num) ; np.isfinite($num) ; np.signbit($num) ; np.invert($bool)
    np.logical_not($bool) ; np.logical_and($bool, $bool) ; np.logical_or($bool, $num) ; np.logical_xor($bool, $bool)
    np.greater($num, $NUM) ; np.isnat($stamp) ; $any.map(bool) ; $any.apply(pd.isna) ; $num > $num.mean()
text:
    $text.str.upper() ; $text.str.lower() ; $text.str.strip() ; $text + $TEXT ; $text + $text ; $text.fillna($TEXT)
    $text.str.replace($TEXT, $TEXT) ; $text.str[:$SMALL] ; $any.astype(str) ; $text.str[$SMALL] ; $list.str[$SMALL]
    $stamp.dt.strftime($FORMAT) ; $text.str.title() ; $text.where($bool, $TEXT) ; $list.str[0]
text, rarely:
    $TEXT + $text ; $text * $SMALL ; $text * $int ; $text.str.capitalize() ; $text.str.swapcase() ; $text.str.casefold()
    $text.str.lstrip($TEXT) ; $text.str.rstrip() ; $text.str.slice($SMALL, 4) ; $text.str.get($SMALL) ; $text.str[::-1]
    $text.str.zfill(4) ; $text.str.pad(5, fillchar='*') ; $text.str.center(5) ; $text.str.ljust(3) ; $text.str.wrap(2)
    $text.str.repeat($SMALL) ; $text.str.repeat($int % 3) ; $text.str.replace($PATTERN, $TEXT, regex=True)
    $text.str.slice_replace(0, 1, $TEXT) ; $text.str.removeprefix($TEXT) ; $text.str.removesuffix($TEXT)
    $text.str.cat($text, sep=$TEXT) ; $text.str.cat($text, na_rep=$TEXT) ; $text.str.normalize('NFD')
    $text.str.extract($GROUP, expand=False) ; $text.str.extract($GROUP).iloc[:, 0] ; $text.str.partition(' ')[2]
    $text.str.split(' ', expand=True)[0] ; $text.str.split(' ', expand=True).iloc[:, -1] ; $list.str.get($SMALL)
    $text.str.split(' ', n=1, expand=True)[1] ; $list.str.join($TEXT) ; $text.str.join($TEXT) ; $list.explode()
    $text.str.encode('utf-8').str.decode('utf-8') ; $text.str.translate({97: 'b'}) ; $any.astype('string')
    $any.astype('str') ; $any.map(str) ; $any.apply(repr) ; $any.map('{}'.format) ; $num.map('{:.1f}'.format)
    $text.map(str.upper) ; $text.replace($PATTERN, $TEXT, regex=True) ; $text.replace('', $NULL) ; $text.add($text)
    $text.add($text, fill_value=$TEXT) ; $stamp.dt.day_name() ; $stamp.dt.month_name() ; $stamp.dt.time.astype(str)
    $stamp.dt.to_period('M').astype(str) ; pd.cut($num, [0, 2, 50], labels=['low', 'high']).astype(str)
    pd.cut($num, 2).astype(str) ; $any.astype(object).astype(str) ; $any.fillna($TEXT).astype(str)
    $text + str($any.dtype) ; $text + str($any.name) ; $any.map(type).astype(str) ; $text.str.encode('utf-8')
date:
    $stamp.dt.date
date, rarely:
    $date + datetime.timedelta(days=$SMALL) ; $date - $DELTA ; $date + $delta
stamp:
    $stamp + $DELTA ; $stamp - $delta ; $stamp.dt.floor($FREQ) ; $stamp.dt.normalize() ; pd.to_datetime($date)
    $stamp.fillna($STAMP)
stamp, rarely:
    $stamp.dt.ceil($FREQ) ; $stamp.dt.round($FREQ) ; $STAMP + $delta ; $stamp + pd.DateOffset(months=$SMALL)
    $stamp + pd.offsets.MonthEnd(0) ; $stamp + pd.offsets.BDay($SMALL) ; pd.to_datetime($text, errors=$ERRORS)
    pd.to_datetime($text) ; pd.to_datetime($text, format='%Y-%m-%d', errors='coerce') ; pd.to_datetime($stamp)
    pd.to_datetime($num, unit='s') ; pd.to_datetime($int, unit='D', errors='coerce') ; pd.to_datetime($int)
    pd.to_datetime($stamp, utc=True) ; pd.to_datetime($date, errors='coerce') ; $date.astype('datetime64[ns]')
    $text.astype('datetime64[ns]') ; $stamp.astype('datetime64[s]') ; $stamp.dt.tz_localize('UTC')
    $stamp.dt.tz_localize('UTC').dt.tz_convert('Asia/Tokyo') ; $stamp.dt.tz_localize(None) ; $stamp.dt.as_unit('ms')
    $stamp.dt.to_period('M').dt.start_time ; np.maximum($stamp, $stamp) ; $int.astype('datetime64[ns]')
delta:
    $stamp - $stamp ; $stamp - $STAMP ; $delta + $delta ; $delta * $INT ; $delta + $DELTA
delta, rarely:
    $delta * $num ; $delta / $NUM ; $delta / $num ; $delta // $INT ; $delta % $DELTA ; -$delta ; $delta.abs()
    $delta.dt.floor($FREQ) ; $delta.dt.round($FREQ) ; $date - $date ; $date - $DATE ; $num * $DELTA ; $stamp.diff()
    pd.to_timedelta($num, unit='D') ; pd.to_timedelta($num, unit='s') ; pd.to_timedelta($text, errors='coerce')
    $int.astype('timedelta64[s]') ; $delta.astype('timedelta64[s]') ; $stamp - $stamp.min() ; $bool * $DELTA
decimal:
    $decimal + $decimal ; $decimal * $INT ; $decimal * $DECIMAL ; $decimal - $DECIMAL
decimal, rarely:
    $decimal / $INT ; $decimal / $decimal ; $decimal * $decimal ; $decimal * $int ; $decimal + $int ; -$decimal
    $decimal.abs() ; $decimal // $DECIMAL ; $decimal % $INT ; $decimal ** $SMALL ; $decimal.round($SMALL)
    $int * $DECIMAL ; $num.map(Decimal) ; $decimal.fillna(0) ; np.sqrt($decimal) ; $decimal * $bool
list:
    $text.str.split(' ') ; $text.str.split()
list, rarely:
    $text.str.split($TEXT, n=1) ; $text.str.rsplit(' ', n=1) ; $text.str.findall($PATTERN) ; $list.str[:$SMALL]
    $list.str[1:] ; $list + $list ; $text.map(list) ; $list.map(sorted) ; $text.str.partition(' ', expand=False)
""")
