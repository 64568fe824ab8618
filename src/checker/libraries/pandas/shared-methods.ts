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
  items,
  known,
  type Method,
  oneOrMany,
  tableOf,
  unlessRefused,
  whole,
} from "../../domain/modelling.js";
import { classOf, isIntegerClass, isPlainValue } from "../../domain/samples.js";
import type { Table } from "../../domain/table.js";
import { asInteger, type Frame, integer, none, type Value } from "../../domain/values.js";
import { columnNamed, findColumn } from "../../relational/labels.js";
import { anyRows, keepRows, shuffled, sliced, sorted } from "../../relational/rows.js";
import { holdsRows } from "./batch-columns.js";
import { clip, filledFrom, replaceValues } from "./conditionals.js";
import { deliver, derive, isPandas, overwrite } from "./derive.js";
import { renamedLevels, resetIndex, withDefaultIndex } from "./indexes.js";
import { apply } from "./mapping.js";
import { isAlongRows, type Row, rowsFor } from "./method-row.js";
import { reduction } from "./reductions.js";
import { rowLabelled } from "./selection.js";
import { binaryOperation, castOf, computed, eachColumn, elementwise } from "./series.js";
import { diff, shift, windowed } from "./windows.js";

/** A method that keeps the columns, and changes which rows there are. */
export function ofRows(
  signature: string,
  change: (table: Table, given: Arguments, frame: Frame, call: CallSite) => Table,
  isView = false,
): Method {
  return (frame, call) => {
    const given = argumentsOf(call, signature);
    const table = change(tableOf(call, frame), given, frame, call);
    const renumbers =
      flag(call, given.ignore_index) &&
      (targetSupports(call, "pandasOnSpark") || frame.library === "pandas" || giveUp());
    return deliver(
      call,
      frame,
      renumbers ? withDefaultIndex(frame, table) : table,
      given.inplace,
      isView ? "view" : "copy",
    );
  };
}

function astype(frame: Frame, call: CallSite): Value {
  const { dtype = none } = argumentsOf(call, "dtype");
  if (dtype.kind !== "dict" && dtype.kind !== "frame") {
    return eachColumn(call, frame, (column, table) => castOf(call, frame, table, column, dtype));
  }
  const table = frame.form === "frame" ? tableOf(call, frame) : giveUp();
  const casts = new Map(entries(call, dtype).map(([label, to]) => [columnNamed(call, table, label), to]));
  return derive(call, frame, {
    ...table,
    columns: table.columns.map((column) =>
      casts.has(column) ? castOf(call, frame, table, column, known(casts.get(column))) : column,
    ),
  });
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
    if (filling && isPandas(filling) && isPandas(frame) && frame.form === "series") {
      return filledFrom(call, table, column, filling);
    }
    if (filling && !isPlainValue(filling) && !(isPandas(frame) && isAnyFloat(filling))) giveUp(filling);
    return filling
      ? computed(call, frame, table, column, {
          signature: "x.fillna(v)",
          operator: "fillna",
          operands: [column, filling],
        })
      : column;
  });
  // pandas fills in place by writing into values that its views share.
  if (flag(call, inplace) && frame.library === "pandas") return overwrite(call, frame, { ...table, columns });
  return deliver(
    call,
    frame,
    {
      ...table,
      columns,
      rows: frame.form === "frame" && frame.library !== "pandas" ? { ...table.rows } : table.rows,
    },
    inplace,
  );
}

function pipe(frame: Frame, call: CallSite): Value {
  const [called, ...rest] = call.args;
  return called?.kind === "function"
    ? python(call).invoke(called, { ...call, args: [frame, ...rest] })
    : giveUp();
}

export function round(frame: Frame, call: CallSite): Value {
  const { decimals = integer(0) } = argumentsOf(call, "decimals");
  if (!isIntegerClass(classOf(decimals))) giveUp(decimals);
  const signature = asInteger(decimals) === 0n ? "x.round()" : "x.round(int)";
  return eachColumn(call, frame, (column, table) =>
    frame.form !== "series" && !/^(?:u?int|float)/i.test(known(column.dtype))
      ? frame.form === "frame"
        ? column
        : giveUp()
      : computed(call, frame, table, column, { signature, operator: "round", operands: [column] }),
  );
}

export function isin(frame: Frame, call: CallSite): Value {
  const { values = none } = argumentsOf(call, "values");
  const isListed = values.kind === "list" || values.kind === "tuple";
  const all = isListed
    ? items(call, values)
    : values.kind === "constant" || frame.form === "frame"
      ? giveUp()
      : [];
  return elementwise(call, frame, "x.isin([v])", "isin", ...(all.length > 1000 ? [] : all));
}

/** Rows that are looked for among other rows are not treated alone. */
export const looksUpNoRows = (call: CallSite): boolean => !call.args.some((each) => holdsRows(call, each));

export function withoutRows(table: Table, labels: readonly Value[]): Table {
  const gone = new Set(labels.map((label) => rowLabelled(table, label)));
  return keepRows(table, (row) => !gone.has(row));
}

function copy(frame: Frame, call: CallSite): Value {
  const isDeep = flag(call, argumentsOf(call, "deep").deep, true);
  return derive(call, frame, tableOf(call, frame), isDeep ? "fresh" : "view");
}

function renameAxis(frame: Frame, call: CallSite): Value {
  const { mapper, inplace } = argumentsOf(call, "mapper * inplace");
  const table = tableOf(call, frame);
  const index = renamedLevels(table.index, mapper ? oneOrMany(call, mapper) : giveUp());
  return deliver(call, frame, { ...table, index }, inplace, "fresh");
}

const head = ofRows(
  "n",
  (table, { n }) => (table.assumed && !n ? giveUp() : sliced(table, 0, whole(n, 5))),
  true,
);
const tail = ofRows(
  "n",
  (table, { n }) => (whole(n, 5) === 0 ? sliced(table, 0, 0) : sliced(table, -whole(n, 5))),
  true,
);
const sample = ofRows("* n frac replace random_state", (table, { n }, frame) =>
  n && frame.library !== "pandas" ? giveUp() : shuffled(anyRows(table, whole(n, 0))),
);
const sortIndex = ofRows(
  "* ascending inplace na_position ignore_index",
  (table, { ascending }, frame, call) =>
    sorted(
      table,
      frame.form === "series" && call.keywords.has("ignore_index") ? giveUp() : table.index,
      flag(call, ascending, true),
    ),
);

const measured =
  (name: string): Method =>
  (frame, call) =>
    elementwise(call, frame, `x.${name}()`, name);

/** `add` and its like. `radd` has its operands the other way round. */
function arithmetic(operator: string, isReflected = false): Method {
  return (frame, call) => {
    const { other = giveUp() } = argumentsOf(call, "other");
    const [left, right] = isReflected ? [other, frame] : [frame, other];
    // These take some operands that the operators refuse, such as two columns of booleans.
    return unlessRefused(() => binaryOperation(call, operator, left, right));
  };
}

const arithmeticNames = {
  add: "+",
  sub: "-",
  mul: "*",
  div: "/",
  truediv: "/",
  floordiv: "//",
  mod: "%",
  pow: "**",
};
const otherNames = {
  subtract: "-",
  multiply: "*",
  divide: "/",
  eq: "==",
  ne: "!=",
  lt: "<",
  le: "<=",
  gt: ">",
  ge: ">=",
};

const operators = [
  ...Object.entries({ ...arithmeticNames, ...otherNames }).map(
    ([name, operator]) => [name, arithmetic(operator)] as const,
  ),
  ...Object.entries(arithmeticNames).map(
    ([name, operator]) => [`r${name}`, arithmetic(operator, true)] as const,
  ),
];

export const ofBoth: Record<string, Row> = {
  abs: { model: measured("abs"), rowWise: true, onSpark: true },
  astype: { model: astype, rowWise: true, onSpark: true },
  copy: { model: copy, rowWise: true, onSpark: true },
  fillna: { model: fillna, rowWise: true, onSpark: true },
  isna: { model: measured("isna"), rowWise: true, onSpark: true },
  isnull: { model: measured("isna"), rowWise: true, onSpark: true },
  notna: { model: measured("notna"), rowWise: true, onSpark: true },
  notnull: { model: measured("notna"), rowWise: true, onSpark: true },
  pipe: { model: pipe, rowWise: true, onSpark: true },
  rename_axis: { model: renameAxis, rowWise: true, onSpark: true },
  apply: { model: apply, rowWise: true },
  clip: { model: clip, rowWise: true },
  replace: { model: replaceValues, rowWise: true },
  ...Object.fromEntries(operators.map(([name, model]) => [name, { model, rowWise: true }])),

  head: { model: head, onSpark: true },
  reset_index: { model: resetIndex, onSpark: true },
  sample: { model: sample, onSpark: true },
  sort_index: { model: sortIndex, onSpark: true },
  tail: { model: tail, onSpark: true },
  diff: { model: diff },
  rank: { model: windowed("rank", "* method ascending pct") },
  shift: { model: shift },
  quantile: { model: reduction("quantile") },
  ...rowsFor("bfill cummax cummin cumprod cumsum ffill pct_change", (name) => ({ model: windowed(name) })),
  ...rowsFor("all any count max mean median min nunique prod std sum var", (name) => ({
    model: reduction(name),
    rowWise: isAlongRows,
  })),
};
