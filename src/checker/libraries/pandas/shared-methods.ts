/** The methods of pandas and pandas-on-Spark frames and series. A new one is a row in one of these tables. */
import { type CallSite, targetSupports } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import {
  type Arguments,
  argumentsOf,
  entries,
  flag,
  giveUp,
  known,
  type Method,
  oneOrMany,
  tableOf,
  whole,
} from "../../domain/modelling.js";
import { isPlainValue } from "../../domain/samples.js";
import type { Table } from "../../domain/table.js";
import { asString, type Frame, none, type Value } from "../../domain/values.js";
import { columnNamed, findColumn } from "../../relational/labels.js";
import { anyRows, keepRows, shuffled, sliced, sorted } from "../../relational/rows.js";
import { deliver, derive, overwrite } from "./derive.js";
import { renamedLevels, resetIndex, withDefaultIndex } from "./indexes.js";
import { rowLabelled } from "./selection.js";
import { castOf, computed, eachColumn, elementwise } from "./series.js";

export function isColumnAxis(axis: Value | undefined): boolean {
  const name = axis ? (asString(axis) ?? String(whole(axis))) : "0";
  return name === "1" || name === "columns" ? true : name === "0" || name === "index" ? false : giveUp();
}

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
    if (filling && !isPlainValue(filling)) giveUp(filling);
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

export const ofBoth: Record<string, Method> = {
  astype,
  fillna,
  pipe,
  reset_index: (frame, call) => resetIndex(frame, call),
  copy(frame, call) {
    const isDeep = flag(call, argumentsOf(call, "deep").deep, true);
    return derive(call, frame, tableOf(call, frame), isDeep ? "fresh" : "view");
  },
  head: ofRows("n", (table, { n }) => (table.assumed && !n ? giveUp() : sliced(table, 0, whole(n, 5))), true),
  tail: ofRows(
    "n",
    (table, { n }) => (whole(n, 5) === 0 ? sliced(table, 0, 0) : sliced(table, -whole(n, 5))),
    true,
  ),
  sample: ofRows("* n frac replace random_state", (table, { n }, frame) =>
    n && frame.library !== "pandas" ? giveUp() : shuffled(anyRows(table, whole(n, 0))),
  ),
  sort_index: ofRows("* ascending inplace na_position ignore_index", (table, { ascending }, frame, call) =>
    sorted(
      table,
      frame.form === "series" && call.keywords.has("ignore_index") ? giveUp() : table.index,
      flag(call, ascending, true),
    ),
  ),
  rename_axis(frame, call) {
    const { mapper, inplace } = argumentsOf(call, "mapper * inplace");
    const table = tableOf(call, frame);
    return deliver(
      call,
      frame,
      { ...table, index: renamedLevels(table.index, mapper ? oneOrMany(call, mapper) : giveUp()) },
      inplace,
      "fresh",
    );
  },
  abs: (frame, call) => elementwise(call, frame, "x.abs()", "abs"),
  isna: (frame, call) => elementwise(call, frame, "x.isna()", "isna"),
  isnull: (frame, call) => elementwise(call, frame, "x.isna()", "isna"),
  notna: (frame, call) => elementwise(call, frame, "x.notna()", "notna"),
  notnull: (frame, call) => elementwise(call, frame, "x.notna()", "notna"),
};

export function withoutRows(table: Table, labels: readonly Value[]): Table {
  const gone = new Set(labels.map((label) => rowLabelled(table, label)));
  return keepRows(table, (row) => !gone.has(row));
}
