/** Single values on their way out of a column, and back into one. */
import { isAnyFloat, isChoice, optionsOf } from "../../domain/choices.js";
import type { Site } from "../../domain/context.js";
import { giveUp, known, unknownAt } from "../../domain/modelling.js";
import {
  classesOf,
  classOf,
  isFloatClass,
  isIntegerClass,
  isMissing,
  nan,
  scalar,
  traitsOf,
} from "../../domain/samples.js";
import type { Rows, TableColumn } from "../../domain/table.js";
import { isUnknown, none, ref, type Value } from "../../domain/values.js";
import { inferredColumn } from "../../dtypes/casts.js";
import { anyOf, inferDtype, isFloat, isInteger, isTime } from "../../dtypes/pandas.js";
import { boxed, unboxed } from "../numpy/numbers.js";
import { inDryRun, typicalSample, uniform } from "./batch-columns.js";
import { withTraits } from "./traits.js";

/** Returns a sample as Python gets it: a subscript gives a NumPy number, and a loop or `apply` a Python one. */
export function element(sample: Value, dtype: string, asNumpy = false): Value {
  if (dtype === "object" || sample.kind === "unknown" || sample.kind === "ref") return sample;
  if (sample.kind === "scalar" && isTime(dtype)) {
    const of = dtype.startsWith("date") ? "Timestamp" : "Timedelta";
    return { ...sample, of, unit: /\[(\w+)/.exec(dtype)?.[1] };
  }
  if (/^(?:u?int|float)\d|^bool$/.test(dtype)) return asNumpy ? boxed(sample, dtype) : sample;
  return !asNumpy && /^(?:<U|string|category)/.test(dtype) && classOf(sample) === "str" ? sample : giveUp();
}

export function nullOf(dtype: string): Value {
  return isTime(dtype) ? ref("pandas.NaT") : isInteger(dtype) || isFloat(dtype) ? nan : none;
}

/** Returns what stands for a null in a column of a batch. Among objects, it depends on what made them. */
export function nullIn({ dtype, forms }: TableColumn): Value {
  const nulls = dtype === "object" ? (forms?.whole ?? []) : [];
  if (nulls.some((form) => form.endsWith("/NaT"))) return ref("pandas.NaT");
  return nulls.some((form) => form.endsWith("/NaN")) ? nan : nullOf(known(dtype));
}

function numberDtype(classes: readonly string[]): string | undefined {
  if (classes.length === 0 || !classes.every((name) => isIntegerClass(name) || isFloatClass(name))) {
    return undefined;
  }
  const dtypes = new Set(classes.map((name) => (name.startsWith("np.") ? name.slice(3) : `${name}64`)));
  if (dtypes.size === 1) return [...dtypes][0];
  return classes.some(isFloatClass) ? "float64" : dtypes.has("int64") ? "int64" : giveUp();
}

/**
 * Builds the column that pandas makes of a function's results. Outside a batch there is one for each row. In a
 * batch the first is for the rows that have a value, and any other is for those that do not.
 */
export function columnOfResults(
  site: Site,
  results: readonly Value[],
  rows: Rows,
  label: Value = none,
): TableColumn {
  const all = results.flatMap(optionsOf);
  const gap = all.find(isUnknown);
  if (gap) return { label, dtype: gap, samples: Array<Value>(rows.size).fill(gap) };
  if (!inDryRun(site)) {
    const column = inferredColumn(site, label, results.map(standIn));
    const samples = column.samples.map((each, row) => results.slice(row, row + 1).find(isChoice) ?? each);
    return { ...column, samples };
  }
  const classes = [...classesOf(all)] as string[];
  const hasNulls = all.some(isMissing);
  const number = numberDtype(classes);
  const allAre = (names: RegExp): boolean => classes.length > 0 && classes.every((name) => names.test(name));
  const isBool = allAre(/bool$/);
  const isTimes = allAre(/^(?:datetime|timedelta|Time\w+)$/);
  const present = all.filter((each) => !isMissing(each));
  const typed =
    isTimes || classes.length === 0 ? inferDtype(isTimes ? present : all, site.env.run.target) : "object";
  const dtype = number ?? (isBool ? "bool" : typed);

  // The widest class sets the dtype, provided that it turns up.
  const isWidest = (each: Value): boolean =>
    isMissing(each) || numberDtype([known(classOf(each))]) === number;
  const isSure = (result: Value): boolean => !isMissing(result) && optionsOf(result).every(isWidest);
  const isMixed = number !== undefined && (!present.every(isWidest) || (hasNulls && number === "float32"));
  const unsettled =
    isMixed && (number === "float32" || !results.slice(0, rows.exact ? undefined : 1).some(isSure));
  if (rows.exact) {
    if (unsettled) giveUp(unknownAt(site, "its dtype depends on values that hint2schema does not compute"));
    const widened = hasNulls && isInteger(dtype) ? "float64" : hasNulls && isBool ? "object" : dtype;
    return { label, dtype: widened, samples: results.map(unboxed) };
  }
  if (classes.length === 0) return uniform(dtype, known(all[0]), rows, label);
  const forms = site.env.run.hooks?.formsOf?.(site, all);
  if (dtype === "object") {
    return { ...uniform(dtype, typicalSample(site, { label, dtype, samples: all }), rows, label), forms };
  }
  const own = traitsOf(...all);
  const widens = isInteger(dtype) && (own.widens ?? hasNulls);
  const traits = { ...own, widens, masked: false, unsettled: unsettled || own.unsettled };
  return { ...uniform(dtype, withTraits(known(anyOf(dtype)), traits), rows, label), forms };
}

/** Returns a value of Python's that gives a column the same dtype as this result does. */
function standIn(result: Value): Value {
  if (isAnyFloat(result)) return scalar("float");
  return classOf(result)?.endsWith("64") ? unboxed(result) : result;
}
