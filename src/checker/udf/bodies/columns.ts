/**
 * The columns of a batch. Unless its rows are known, a column has one sample that stands for all of them: some value
 * of its class, whose traits say what the others may be. A nullable integer counts as an integer that `widens`.
 */
import type { Site } from "../../domain/context.js";
import { giveUp, known, tableOf, unknownAt } from "../../domain/modelling.js";
import { classesOf, classOf, isMissing, isPlainValue, nan, scalar, traitsOf } from "../../domain/samples.js";
import { exactRows, type Rows, type Table, type TableColumn } from "../../domain/table.js";
import { asNumber, isUnknown, none, ref, type Traits, type Value } from "../../domain/values.js";
import { castColumn } from "../../dtypes/casts.js";
import { anyOf, dtypeText, inferDtype, isFloat, isInteger, isMasked, isTime } from "../../dtypes/pandas.js";
import { aligned } from "../../libraries/pandas/sequence-data.js";
import { isColumn, type Operand, operate, type Operation } from "../../libraries/pandas/series-operations.js";
import { oneOf, optionsOf } from "./choices.js";
import { watchColumns } from "./masked.js";
import { note, notePrinted } from "./notes.js";
import { computedValue, isFloatClass, isIntegerClass, textOfParts, withTraits } from "./traits.js";

export function uniform(dtype: string, sample: Value, { size }: Rows, label: Value = none): TableColumn {
  return { label, dtype, samples: Array<Value>(size).fill(sample) };
}

/** One value for all the samples, or a choice of several classes. */
export function typicalSample(site: Site, { samples }: TableColumn): Value {
  const all = samples.flatMap(optionsOf);
  const present = all.filter((sample) => !isMissing(sample));
  if (present.length === 0) return known(samples[0]);
  const joined = oneOf(site, present);
  return present.length < all.length ? withTraits(joined, { someNull: true }) : joined;
}

/** pandas takes NumPy's numbers as it takes Python's. */
export function unboxed(value: Value): Value {
  if (Number.isNaN(asNumber(value))) return scalar("float", { traits: { someNull: true, whole: true } });
  if (value.kind !== "scalar" || !value.of.startsWith("np.")) return value;
  return { ...value, of: isIntegerClass(value.of) ? "int" : isFloatClass(value.of) ? "float" : "bool" };
}

/** A single value, or the column of a series or array that has the table's rows. */
export function operandIn(site: Site, table: Table, value: Value): Operand {
  if (value.kind !== "frame") return isPlainValue(value) ? value : giveUp(value);
  const other = tableOf(site, value);
  const fits =
    value.form === "series" ? aligned(table, other) : value.form === "array" && other.rows === table.rows;
  return fits && value.library === "pandas" ? known(other.columns[0]) : giveUp();
}

export function sampleOf(site: Site, operand: Operand): Value {
  return isColumn(operand) ? typicalSample(site, operand) : operand;
}

export function operated(
  site: Site,
  rows: Rows,
  { signature, operator, operands: given }: Operation,
): TableColumn {
  const operands = given.map((each) => (isColumn(each) ? each : unboxed(each)));
  if (rows.exact) return operate(site, "pandas", rows, { signature, operator, operands });

  const samples = operands.map((each) => sampleOf(site, each));
  const single = operands.map((each, at) =>
    isColumn(each) ? { ...each, samples: [known(samples[at])] } : each,
  );
  const result = operate(site, "pandas", exactRows(1), { signature, operator, operands: single });
  const dtype = known(result.dtype);
  const of = known(classOf(anyOf(dtype) ?? known(result.samples[0])));
  const [first = none, second] = samples;
  watchColumns(site, operator, samples);
  if (operator === "fillna") return filled(site, rows, dtype, first, known(second));
  // Integers this narrow wrap around, and the floats that stand for them do not.
  if (traitsOf(...samples).widens && /^(?:int8|int16|float16|float32)$/.test(dtype)) note(site, "widened");
  const inputs = signature.endsWith("round(int)") ? [first, first] : samples;
  const sample = computedValue(of, operator, inputs, true);
  return uniform(dtype, of === "list" ? { ...sample, items: [scalar("str")] } : sample, rows);
}

/** The table is asked about a column that has no nulls, which any value leaves as it is. */
function filled(site: Site, rows: Rows, dtype: string, sample: Value, filling: Value): TableColumn {
  const own = traitsOf(sample);
  const [a, b] = [classOf(sample), classOf(filling)];
  if (!own.someNull) return uniform(dtype, sample, rows);
  const { whole, someNull, unsettled } = traitsOf(withTraits(sample, { someNull: false }), filling);
  if (a === "int" && b === "float") {
    return uniform("float64", scalar("float", { traits: { someNull, whole, unsettled: true } }), rows);
  }
  if (a === b || (a === "float" && b === "int") || (isTime(dtype) && /^Time/.test(b ?? ""))) {
    return uniform(dtype, withTraits(sample, { someNull, whole, unsettled }), rows);
  }
  return dtype === "object" ? uniform(dtype, oneOf(site, [sample, filling]), rows) : giveUp();
}

/** A cast that succeeds gives the dtype that it names. */
export function casted(site: Site, rows: Rows, column: TableColumn, to: Value): TableColumn {
  const dtype = dtypeText(to, site.env.run.target);
  if (rows.exact || dtype === "category") return castColumn(site, column, to);
  const sample = isUnknown(column.dtype) ? none : typicalSample(site, column);
  const { someNull, widens, whole } = traitsOf(...optionsOf(sample));
  const { label } = column;
  watchColumns(site, /^(?:float|int)/.test(dtype) ? "astype" : "print", [sample]);
  if (dtype === "object") return widens ? giveUp() : castColumn(site, column, to);
  if (dtype === "<U0" || dtype === "string") {
    notePrinted(site, [sample]);
    const text = classOf(sample) === "str" ? sample : textOfParts([sample]);
    return dtype === "string"
      ? uniform(dtype, withTraits(text, { someNull }), rows, label)
      : uniform("object", withTraits(text, { someNull: false }), rows, label);
  }
  if (isTime(dtype) && !dtype.endsWith("[ns]")) giveUp();
  // None is false, and NaN is true.
  const keepsNulls = isFloat(dtype) || isTime(dtype) || isMasked(dtype);
  return uniform(
    dtype,
    withTraits(known(anyOf(dtype)), { someNull: someNull && keepsNulls, whole }),
    rows,
    label,
  );
}

/**
 * A sample as a function gets it. NumPy's own numbers come from a subscript or a reduction, and Python's from `apply`.
 * Which null a column has depends on its dtype.
 */
export function element(sample: Value, dtype: string, asNumpy = false): Value {
  if (isMasked(dtype) || dtype === "category") giveUp();
  if (dtype === "object" || isMissing(sample) || isUnknown(sample)) return sample;
  if (isTime(dtype)) {
    return scalar(dtype.startsWith("date") ? "Timestamp" : "Timedelta", {
      traits: traitsOf(sample),
      unit: "ns",
    });
  }
  return asNumpy ? scalar(`np.${dtype}`, { traits: traitsOf(sample) }) : sample;
}

export function nullOf(dtype: string): Value {
  return isTime(dtype) ? ref("pandas.NaT") : isInteger(dtype) || isFloat(dtype) ? nan : none;
}

function numberDtype(classes: readonly string[]): string | undefined {
  if (!classes.every((name) => isIntegerClass(name) || isFloatClass(name))) return undefined;
  const dtypes = new Set(classes.map((name) => (name.startsWith("np.") ? name.slice(3) : `${name}64`)));
  if (dtypes.size === 1) return [...dtypes][0];
  return classes.some(isFloatClass) ? "float64" : dtypes.has("int64") ? "int64" : giveUp();
}

/**
 * The column that pandas makes of a function's results. For known rows there is one for each. Otherwise the first
 * is for the rows that have a value, and any other for those that do not.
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
  const classes = [...classesOf(all)] as string[];
  const hasNulls = all.some(isMissing);
  const number = classes.length > 0 ? numberDtype(classes) : undefined;
  const isBool = classes.length > 0 && classes.every((name) => /bool$/.test(name));
  const isTimes =
    classes.length > 0 && classes.every((name) => /^(?:datetime|timedelta|Time\w+)$/.test(name));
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
    return {
      label,
      dtype: widened,
      samples: results.map((each) => (isMissing(each) ? each : unboxed(each))),
    };
  }
  if (classes.length === 0) return uniform(dtype, known(all[0]), rows, label);
  if (dtype === "object")
    return uniform(dtype, typicalSample(site, { label, dtype, samples: all }), rows, label);
  const own = traitsOf(...all);
  const traits: Traits = {
    ...own,
    widens: isInteger(dtype) && (own.widens ?? hasNulls),
    unsettled: unsettled || own.unsettled,
  };
  return uniform(dtype, withTraits(known(anyOf(dtype)), traits), rows, label);
}
