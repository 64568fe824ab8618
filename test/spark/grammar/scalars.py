"""Productions over single values, from Python's operators and builtins, its standard library, NumPy and pandas."""

from grammar.expressions import Table

SCALARS = Table(r"""
same:
    $same if $bool else $SAME ; $SAME if $bool else $SAME ; $same if $bool else None
same, with gaps:
    $same if $bool else None ; $same if $bool else np.nan
same, rarely:
    $same if $bool else $same ; $NULL if $bool else $same ; $SAME if $bool else $NULL ; $same or $SAME
    $same and $same ; $same or None ; $SAME if $any else $SAME ; max($same, $SAME) ; min($same, $same)
    [$same, $SAME][$bool] ; {1: $SAME, 'a': $SAME}.get($any) ; {1: $SAME, 'a': $SAME}.get($any, $SAME)
    (lambda z: z if pd.notna(z) else $SAME)($same) ; (lambda z: $SAME if z is None else z)($same)
    (lambda z: None if pd.isna(z) else z)($same) ; sorted([$same, $SAME])[0] ; $same if $bool else $TEXT
    $same if $bool else $INT ; $bool and $same ; ($same, 1)[0] ; {True: $SAME, False: $SAME}[$bool]
int:
    $int + $INT ; $int * $INT ; $int - $int ; $int * $int ; $int // $INT ; $int % $INT ; abs($int) ; len($text)
    int($num) ; int($bool) ; round($float) ; $time.year ; $time.month ; $delta.days ; len($list) ; -$int ; $int ** 2
int, rarely:
    $int // $int ; $int % $int ; $int ** $INT ; $INT ** $int ; $int << $SMALL ; $int >> 1 ; $int & $INT ; $int | $int
    $int ^ $INT ; ~$int ; ~$bool ; -$bool ; $bool + $bool ; $bool * $INT ; $bool + $int ; int($text) ; int($decimal)
    round($int, -1) ; round($decimal) ; round($int) ; math.floor($num) ; math.ceil($num) ; math.trunc($num)
    math.gcd($int, $INT) ; divmod($int, $INT)[1] ; pow($int, $SMALL) ; sum([$int, $INT]) ; $int.bit_length()
    $text.count($TEXT) ; $text.find($TEXT) ; $text.index($TEXT) ; ord($text[0]) ; len(str($any)) ; len(set($text))
    $time.day ; $time.weekday() ; $time.toordinal() ; $time.isocalendar()[1] ; $stamp.hour ; $stamp.value
    $stamp.quarter ; $stamp.microsecond ; $delta.seconds ; $delta // $DELTA ; np.abs($int) ; np.sign($int)
    np.int32($int) ; np.int64($num) ; np.maximum($int, $INT) ; max($int, $FLOAT) ; min($NUM, $int) ; hash($num)
    sum(1 for c in $text if c == 'a') ; len(range(int($int) % 5)) ; $int.real ; $int if $bool else $FLOAT
float:
    $num * $FLOAT ; $float + $num ; $num / $INT ; $float - $NUM ; float($num) ; round($float, $SMALL) ; abs($float)
    math.sqrt(abs($num)) ; $delta.total_seconds() ; float($decimal) ; $float * $num
float, rarely:
    $num / $num ; $NUM / $num ; $float // $num ; $float % $NUM ; $num ** $FLOAT ; $float ** $INT ; $int ** -1
    $bool / $INT ; $bool * $FLOAT ; float($text) ; float($bool) ; math.log($num) ; math.exp($num) ; math.sqrt($num)
    math.sin($num) ; math.pow($num, $NUM) ; math.fabs($num) ; math.copysign(1, $num) ; math.hypot($num, $num)
    math.log1p($num) ; math.fmod($num, $NUM) ; np.log($num) ; np.sqrt($num) ; np.exp($num) ; np.floor($num)
    np.round($float, $SMALL) ; np.float32($num) ; np.float64($num) ; np.clip($num, 0, $NUM) ; np.mean([$num, $NUM])
    np.nan_to_num($num) ; np.sqrt($bool) ; max($float, $INT) ; min($INT, $float) ; $stamp.timestamp() ; $delta / $DELTA
    $float if $bool else $INT ; $float or $INT ; sum([$float, $num])
bool:
    $num > $NUM ; $num <= $NUM ; $int == $INT ; $int % 2 == 0 ; $text == $TEXT ; $any is None ; pd.isna($any)
    not $bool ; $bool and $bool ; $bool or $bool ; $text.startswith($TEXT) ; $TEXT in $text ; pd.notna($any)
    $stamp > $STAMP ; $date > $DATE ; $decimal > $INT ; $delta > $DELTA
bool, rarely:
    $any is not None ; $bool is True ; $bool is False ; $bool == $BOOL ; $bool != $bool ; $bool & $bool ; $bool | $BOOL
    $bool ^ $bool ; bool($any) ; not $any ; $any is np.nan ; $any is pd.NaT ; $any is pd.NA ; $any == $any
    (lambda z: z != z)($any) ; isinstance($any, int) ; isinstance($any, float) ; isinstance($any, str)
    isinstance($any, bool) ; isinstance($any, (int, float)) ; isinstance($any, np.generic) ; type($any) is int
    isinstance($any, datetime.date) ; isinstance($any, list) ; hasattr($any, 'year') ; $num != $NUM ; $num < $num
    0 < $num < $NUM ; $num in (1, 2, $NUM) ; $any in (None, $TEXT) ; $any not in {1, 'a'} ; math.isnan($num)
    math.isinf($num) ; math.isfinite($num) ; np.isnan($num) ; math.isclose($num, $NUM) ; $float.is_integer()
    $text.isdigit() ; $text.isupper() ; $text.endswith($TEXT) ; $text < $TEXT ; $TEXT in $list ; $time.weekday() > 4
    bool(re.match($PATTERN, $text)) ; re.search($PATTERN, $text) is not None ; any([$bool, $bool]) ; all($list)
    $stamp.is_month_end ; $decimal == $num ; $decimal.is_zero() ; pd.isnull($any) ; np.isscalar($any)
text:
    $text.upper() ; $text.lower() ; $text.strip() ; $text + $TEXT ; $text[:$SMALL] ; $text.replace($TEXT, $TEXT)
    str($any) ; $time.strftime($FORMAT) ; $list[0] ; f"{$any}" ; $text + $text ; $text.title()
text, rarely:
    repr($any) ; '%s' % $any ; '%d' % $num ; '%.1f' % $num ; '{}'.format($any) ; '{:>5}'.format($any) ; f"{$num:.2f}"
    f"{$any!r}" ; f"{$int:03d}" ; f"{$num:,}" ; f"{$num:g}" ; format($num, '.0f') ; format($any) ; hex($int)
    type($any).__name__ ; chr(65 + $int % 26) ; $text * $SMALL ; $TEXT * ($int % 3) ; $text[$SMALL] ; $text[::-1]
    $text.zfill(4) ; $text.capitalize() ; $text.lstrip($TEXT) ; $text.center(5) ; $text.partition(' ')[2] ; $list[-1]
    $TEXT.join($list) ; re.sub($PATTERN, $TEXT, $text) ; $time.isoformat() ; $stamp.day_name() ; json.dumps($any)
    $text.encode() ; $text.encode().decode() ; 'abc'[$int % 3] ; str($num).split('.')[0] ; next(iter($list), None)
date:
    $stamp.date() ; $date + datetime.timedelta(days=$SMALL)
date, rarely:
    $date.replace(day=1) ; datetime.date(2024, 1, 1 + $int % 28) ; datetime.date.fromisoformat($text) ; $date - $DELTA
    $DATE if $bool else $STAMP ; datetime.date($time.year, 1, 1)
stamp:
    $stamp + $DELTA ; $stamp.replace(hour=0) ; pd.Timestamp($date)
stamp, rarely:
    $stamp.normalize() ; $stamp.floor($FREQ) ; $stamp.to_pydatetime() ; $stamp - $delta ; $STAMP + $delta
    $stamp.tz_localize('UTC') ; pd.Timestamp($text) ; pd.to_datetime($text, errors='coerce') ; $stamp.to_datetime64()
    datetime.datetime($time.year, 1, 1) ; datetime.datetime.combine($date, datetime.time()) ; pd.Timestamp($int)
    datetime.datetime.strptime($text, '%Y-%m-%d') ; datetime.datetime.fromtimestamp($num) ; $stamp + pd.DateOffset(1)
delta:
    $stamp - $STAMP ; $date - $DATE ; $delta * $INT ; $delta + $DELTA
delta, rarely:
    datetime.timedelta(days=$num) ; pd.Timedelta(seconds=$num) ; $delta / $NUM ; abs($delta) ; -$delta ; $num * $DELTA
    $stamp - $stamp ; $delta.to_pytimedelta() ; $delta.floor($FREQ) ; $delta % $DELTA
decimal:
    $decimal * $INT ; $decimal + $DECIMAL ; $decimal * $decimal
decimal, rarely:
    $decimal / $INT ; $decimal / $decimal ; round($decimal, $SMALL) ; $decimal.quantize(Decimal('0.1')) ; abs($decimal)
    Decimal($num) ; Decimal(str($num)) ; $decimal.sqrt() ; $decimal ** $SMALL ; $decimal.normalize() ; $decimal * $int
    $DECIMAL * $int ; -$decimal ; Decimal($text)
list:
    $text.split() ; $text.split(' ')
list, rarely:
    list($text) ; [$text] ; [$text, $TEXT] ; sorted($list) ; $list[1:] ; list($list) ; re.findall($PATTERN, $text)
    [w.upper() for w in $list] ; [w for w in $list if w != 'a'] ; [$num] ; [$num, $NUM] ; [$any] ; tuple($list)
    $list + $LIST ; list(range(int($int) % 3)) ; np.array([$num, $NUM])
""")
