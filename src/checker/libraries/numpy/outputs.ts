/** Many of NumPy's functions write into an argument that follows their operands. */
import type { CallSite } from "../../domain/context.js";
import { isNone } from "../../domain/values.js";
import { lastName, words } from "../../domain/words.js";
import { namesOutput } from "../common/functions.js";

/** The functions whose `out` is the second argument, then the third, and then the fourth. `nan_to_num` has `copy`. */
const byPosition = [
  `abs absolute acos acosh arccos arccosh arcsin arcsinh arctan arctanh asin asinh atan atanh bitwise_count
    bitwise_invert bitwise_not cbrt ceil conj conjugate cos cosh deg2rad degrees exp exp2 expm1 fabs fix floor frexp
    invert isfinite isinf isnan isnat isneginf isposinf log log10 log1p log2 logical_not modf nan_to_num negative
    positive rad2deg radians reciprocal rint sign signbit sin sinh spacing sqrt square tan tanh trunc`,
  `add all amax amin any arctan2 argmax argmin around atan2 bitwise_and bitwise_left_shift bitwise_or
    bitwise_right_shift bitwise_xor choose concatenate copysign divide divmod dot equal float_power floor_divide fmax
    fmin fmod gcd greater greater_equal heaviside hypot lcm ldexp left_shift less less_equal logaddexp logaddexp2
    logical_and logical_or logical_xor matmul max maximum median min minimum mod multiply nanargmax nanargmin nanmax
    nanmedian nanmin nextafter not_equal outer pow power ptp remainder right_shift round stack subtract true_divide`,
  `accumulate clip compress cumprod cumsum mean nancumprod nancumsum nanmean nanpercentile nanprod nanquantile nanstd
    nansum nanvar percentile prod quantile reduce std sum take var`,
].map(words);

export function writesOutput(name: string, { args, keywords }: CallSite): boolean {
  const position = byPosition.findIndex((names) => names.has(lastName(name))) + 1;
  const given = position > 0 && name.startsWith("numpy.") ? args[position] : undefined;
  return namesOutput(keywords) || (given !== undefined && !isNone(given));
}
