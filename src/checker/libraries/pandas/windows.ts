/** The methods that give each row a value which depends on the other rows: `shift`, `cumsum`, `ffill` and the like. */
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import {
  argumentsOf,
  giveUp,
  integerOf,
  known,
  type Method,
  rowNamed,
  tableOf,
  unknownAt,
} from "../../domain/modelling.js";
import { isMissing, nan } from "../../domain/samples.js";
import { isInOrder, type Rows, type TableColumn } from "../../domain/table.js";
import { asInteger, type Frame, integer, none, type Value } from "../../domain/values.js";
import { stored } from "../../dtypes/casts.js";
import { holdsNulls, isMasked } from "../../dtypes/pandas.js";
import { computeSample } from "../../relational/compute.js";
import { kindOf } from "../../relational/operands.js";
import { isBatch } from "./batch-columns.js";
import { blended } from "./blending.js";
import { mayHoldInfinity } from "./reductions.js";
import { operate } from "./series-operations.js";
import { binaryOperation, eachColumn } from "./series.js";

const unsureAt = (site: Site): Value => unknownAt(site, "it depends on which rows come before which");

/** The operator by which each running total takes in one more value. */
const steps: Record<string, string> = { cumsum: "+", cumprod: "*", cummax: "maximum", cummin: "minimum" };

/** Returns the samples of a method's result, or undefined where they follow from each row taken alone. */
export function samplesOf(
  site: Site,
  name: string,
  column: TableColumn,
  rows: Rows,
  dtype: string,
): Value[] | undefined {
  const { samples } = column;
  const unsure = unsureAt(site);
  let last: Value | undefined;
  if (name === "pct_change") {
    return samples.map((_, row) => (row === 0 && isInOrder(rows) ? stored(nan, dtype) : unsure));
  }
  if (name === "ffill" || name === "bfill") {
    // pandas looks at a column of objects again afterwards, and finds booleans in it if no null is left.
    if (kindOf(column) === "object/bool") giveUp();
    const carried = (sample: Value): Value =>
      !isMissing(sample) ? (last = sample) : isInOrder(rows) ? (last ?? sample) : unsure;
    return name === "ffill" ? samples.map(carried) : samples.toReversed().map(carried).reverse();
  }
  // Whether the null of a masked number gets a rank depends on what lies under its mask.
  if (name === "rank" && isMasked(known(column.dtype))) return samples.map(() => unsure);
  const step = rowNamed(steps, name);
  if (!step || !/^(?:int|float)/i.test(dtype)) return undefined;
  if (!isInOrder(rows)) return mayHoldInfinity(column) ? samples.map(() => unsure) : undefined;
  return samples.map((sample) => {
    const own = stored(sample, dtype);
    if (isMissing(own)) return own;
    return (last = last
      ? stored(computeSample(step, [last, own], "numpy", !isMasked(dtype)) ?? unsure, dtype)
      : own);
  });
}

/** Makes a method whose dtype is in the measured table. `parameters` are those that do not change the dtype. */
export function windowed(name: string, parameters = "*"): Method {
  return (frame, call) => {
    argumentsOf(call, parameters);
    return eachColumn(call, frame, (column, { rows }) => {
      const result = operate(call, rows, { signature: `x.${name}()`, operator: name, operands: [column] });
      const own = isBatch(call, rows) ? undefined : samplesOf(call, name, column, rows, known(result.dtype));
      return { ...result, label: column.label, samples: own ?? result.samples };
    });
  };
}

/** `shift` makes room for a null, so integers become floats. Only a frame of no rows may be left as it is. */
export function shift(frame: Frame, call: CallSite): Frame {
  const { periods = integer(1) } = argumentsOf(call, "periods");
  if (asInteger(periods) === 0n) giveUp();
  return eachColumn(call, frame, (column, { rows }) => {
    const { label, samples } = column;
    const own = column.dtype === "category" ? giveUp() : known(column.dtype);
    const dtype = holdsNulls(own) ? own : own === "bool" ? "object" : "float64";
    if (isBatch(call, rows)) {
      return { ...blended(call, dtype, { rows, truths: [], sides: [column, nan] }), label };
    }
    if (frame.form === "frame" && rows.least === 0 && dtype !== own) giveUp();
    const by = integerOf(periods);
    call.env.run.step(rows.size >> 3);
    const gap = own === "object" && targetSupports(call, "pandas2") ? none : nan;
    const moved = samples.map((_, row) =>
      isInOrder(rows) ? stored(samples[row - by] ?? gap, dtype) : unsureAt(call),
    );
    return { label, dtype, samples: moved };
  });
}

export function diff(frame: Frame, call: CallSite): Value {
  const { columns, rows } = tableOf(call, frame);
  // pandas has rules of its own for these. Objects stay objects, which for a batch makes no difference to Spark.
  const special = isBatch(call, rows) ? /^(?:int8|int16|bool)/ : /^(?:int8|int16|bool|object)/;
  const isSpecial = columns.some(({ dtype }) => special.test(known(dtype)));
  return isSpecial ? giveUp() : binaryOperation(call, "-", frame, shift(frame, call));
}
