/** The methods that frames and series both have. A new one is a row in the table at the end. */
import { isAnyFloat } from "../../domain/choices.js";
import { type CallSite, targetSupports } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import {
  type Arguments,
  argumentsOf,
  entries,
  flag,
  giveUp,
  integerOf,
  items,
  known,
  type Method,
  oneOrMany,
  tableOf,
  unlessRefused,
} from "../../domain/modelling.js";
import { classOf, isIntegerClass, isPlainValue } from "../../domain/samples.js";
import type { Table } from "../../domain/table.js";
import {
  asInteger,
  type Frame,
  integer,
  isListOrTuple,
  isNone,
  none,
  type Value,
} from "../../domain/values.js";
import { roundedSample } from "../../relational/compute.js";
import { columnNamed, depthOf, findColumn } from "../../relational/labels.js";
import { anyRows, keepRows, shuffled, sliced, sorted } from "../../relational/rows.js";
import { isBatch } from "./batch-columns.js";
import { clip, filledFrom, replaceValues } from "./conditionals.js";
import { deliver, derive, isPandas, overwrite, type Sharing } from "./derive.js";
import { renamed, resetIndex, withDefaultIndex } from "./indexes.js";
import { apply } from "./mapping.js";
import { isColumnAxis, type MethodTable, rowsFor } from "./method-row.js";
import { reduction } from "./reductions.js";
import { relationMethods } from "./relation-methods.js";
import { rowLabelled } from "./selection.js";
import { binaryOperation, castOf, computeColumn, eachColumn, elementwise } from "./series.js";
import { diff, shift, windowed } from "./windows.js";

type RowChange = (table: Table, given: Arguments, frame: Frame, call: CallSite) => Table;

/** Makes a method that keeps the columns, and changes which rows there are. */
export function rowMethod(signature: string, change: RowChange, sharing: Sharing = "copy"): Method {
  return (frame, call) => {
    const given = argumentsOf(call, signature);
    const table = change(tableOf(call, frame), given, frame, call);
    const renumbers = flag(call, given.ignore_index);
    if (renumbers && frame.library !== "pandas" && !targetSupports(call, "pandasOnSpark")) giveUp();
    return deliver(call, frame, renumbers ? withDefaultIndex(frame, table) : table, given.inplace, sharing);
  };
}

function astype(frame: Frame, call: CallSite): Value {
  const { dtype = none } = argumentsOf(call, "dtype");
  if (dtype.kind !== "dict" && dtype.kind !== "frame") {
    return eachColumn(call, frame, (column, table) => castOf(call, frame, table, column, dtype));
  }
  const table = frame.form === "frame" ? tableOf(call, frame) : giveUp();
  const casts = new Map(entries(call, dtype).map(([label, to]) => [columnNamed(call, table, label), to]));
  return eachColumn(call, frame, (column) =>
    casts.has(column) ? castOf(call, frame, table, column, known(casts.get(column))) : column,
  );
}

function fillna(frame: Frame, call: CallSite): Value {
  const { value = none, inplace } = argumentsOf(call, "value * inplace");
  const table = tableOf(call, frame);
  const values =
    value.kind === "dict" && frame.form === "frame"
      ? new Map(entries(call, value).map(([label, each]) => [known(findColumn(table, label)), each]))
      : undefined;
  const columns = table.columns.map((column) => {
    const filling = values ? values.get(column) : value;
    if (!filling) return column;
    if (isPandas(filling) && isPandas(frame) && frame.form === "series") {
      return filledFrom(call, table, column, filling);
    }
    if (!isPlainValue(filling) && !(isPandas(frame) && isAnyFloat(filling))) giveUp(filling);
    const operation = { signature: "x.fillna(v)", operator: "fillna", operands: [column, filling] };
    return computeColumn(call, frame, table, column, operation);
  });
  // pandas fills in place by writing into values that its views share.
  if (flag(call, inplace) && frame.library === "pandas") return overwrite(call, frame, { ...table, columns });
  const rows = frame.form === "frame" && frame.library !== "pandas" ? { ...table.rows } : table.rows;
  return deliver(call, frame, { ...table, columns, rows }, inplace);
}

function pipe(frame: Frame, call: CallSite): Value {
  const [called, ...rest] = call.args;
  if (called?.kind !== "function") giveUp();
  return python(call).invoke(called, { ...call, args: [frame, ...rest] });
}

export function round(frame: Frame, call: CallSite): Value {
  const { decimals = integer(0) } = argumentsOf(call, "decimals");
  // With so many decimals, the factor that NumPy scales by overflows.
  if (!isIntegerClass(classOf(decimals)) || Math.abs(Number(asInteger(decimals))) > 30) giveUp(decimals);
  const signature = asInteger(decimals) === 0n ? "x.round()" : "x.round(int)";
  return eachColumn(call, frame, (column, table) => {
    const isRounded = frame.form === "series" || /^(?:u?int|float)/i.test(known(column.dtype));
    if (!isRounded) return frame.form === "frame" ? column : giveUp();
    const result = computeColumn(call, frame, table, column, {
      signature,
      operator: "round",
      operands: [column],
    });
    if (frame.library !== "pandas" || column.dtype !== "float64" || isBatch(call, table.rows)) return result;
    const rounded = column.samples.map((sample) => roundedSample(sample, Number(asInteger(decimals))));
    return { ...result, samples: result.samples.map((sample, row) => rounded[row] ?? sample) };
  });
}

export function isin(frame: Frame, call: CallSite): Value {
  const { values = none } = argumentsOf(call, "values");
  if (!isListOrTuple(values) && (values.kind === "constant" || frame.form === "frame")) giveUp();
  const all = isListOrTuple(values) ? items(call, values) : [];
  return elementwise(call, frame, "x.isin([v])", "isin", ...(all.length > 1000 ? [] : all));
}

export function withoutRows(table: Table, labels: readonly Value[]): Table {
  const gone = new Set(labels.map((label) => rowLabelled(table, label)));
  return keepRows(table, (row) => !gone.has(row));
}

function copy(frame: Frame, call: CallSite): Value {
  const isDeep = flag(call, argumentsOf(call, "deep").deep, true);
  return derive(call, frame, tableOf(call, frame), isDeep ? "fresh" : "view");
}

function renameAxis(frame: Frame, call: CallSite): Value {
  const { mapper, axis, inplace } = argumentsOf(
    call,
    `mapper * inplace${isPandas(frame) ? " axis columns" : ""}`,
  );
  const table = tableOf(call, frame);
  if (call.keywords.has("columns") || isColumnAxis(axis)) {
    // Only taking the name off the labels is followed.
    const name = call.keywords.get("columns") ?? call.args[0];
    const isCleared = name && isNone(name) && !mapper && frame.form === "frame" && depthOf(table) === 1;
    return isCleared ? deliver(call, frame, { ...table, labelNames: undefined }, inplace) : giveUp();
  }
  const index = renamed(table.index, mapper ? oneOrMany(call, mapper) : giveUp());
  return deliver(call, frame, { ...table, index }, inplace, "fresh");
}

const head: RowChange = (table, { n }) =>
  table.assumed && !n ? giveUp() : sliced(table, 0, integerOf(n, 5));
const tail: RowChange = (table, { n }) =>
  integerOf(n, 5) === 0 ? sliced(table, 0, 0) : sliced(table, -integerOf(n, 5));
const sample = rowMethod("* n frac replace random_state", (table, { n }, frame) =>
  n && frame.library !== "pandas" ? giveUp() : shuffled(anyRows(table, integerOf(n, 0))),
);
const sortIndex = rowMethod("* ascending inplace na_position ignore_index", (table, given, frame, call) => {
  if (frame.form === "series" && call.keywords.has("ignore_index")) giveUp();
  return sorted(table, table.index, flag(call, given.ascending, true));
});

function measured(name: string): Method {
  return (frame, call) => elementwise(call, frame, `x.${name}()`, name);
}

/** Makes a method such as `add`. A reflected one, such as `radd`, has its operands the other way round. */
function arithmetic(operator: string, isReflected: boolean): Method {
  return (frame, call) => {
    const { other = giveUp() } = argumentsOf(call, "other");
    const [left, right] = isReflected ? [other, frame] : [frame, other];
    // These take some operands that the operators refuse, such as two columns of booleans.
    return unlessRefused(() => binaryOperation(call, operator, left, right));
  };
}

/** Makes the rows of methods that stand for operators. The prefix `r` makes their reflected forms. */
function operatorRows(operators: Record<string, string>, prefixes = [""]): MethodTable {
  const rows: MethodTable = {};
  for (const [name, operator] of Object.entries(operators)) {
    for (const prefix of prefixes) {
      rows[prefix + name] = { model: arithmetic(operator, prefix === "r") };
    }
  }
  return rows;
}

export const sharedMethods: MethodTable = {
  ...relationMethods,
  abs: { model: measured("abs"), onSpark: true },
  astype: { model: astype, onSpark: true },
  copy: { model: copy, onSpark: true },
  fillna: { model: fillna, onSpark: true },
  isna: { model: measured("isna"), onSpark: true },
  isnull: { model: measured("isna"), onSpark: true },
  notna: { model: measured("notna"), onSpark: true },
  notnull: { model: measured("notna"), onSpark: true },
  pipe: { model: pipe, onSpark: true },
  rename_axis: { model: renameAxis, onSpark: true },
  apply: { model: apply },
  clip: { model: clip },
  replace: { model: replaceValues },
  ...operatorRows({ add: "+", sub: "-", mul: "*", pow: "**" }, ["", "r"]),
  ...operatorRows({ div: "/", truediv: "/", floordiv: "//", mod: "%" }, ["", "r"]),
  ...operatorRows({ subtract: "-", multiply: "*", divide: "/" }),
  ...operatorRows({ eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" }),

  head: { model: rowMethod("n", head, "view"), onSpark: true },
  reset_index: { model: resetIndex, onSpark: true },
  sample: { model: sample, onSpark: true },
  sort_index: { model: sortIndex, onSpark: true },
  tail: { model: rowMethod("n", tail, "view"), onSpark: true },
  diff: { model: diff },
  rank: { model: windowed("rank", "* method ascending pct") },
  shift: { model: shift },
  quantile: { model: reduction("quantile") },
  ...rowsFor("bfill cummax cummin cumprod cumsum ffill pct_change", (name) => ({ model: windowed(name) })),
  ...rowsFor("all any count max mean median min nunique prod std sum var", (name) => ({
    model: reduction(name),
  })),
};
