/** The methods of series. A new one is a row in the table at the end. */
import { dictOf, newIterator } from "../../domain/collections.js";
import type { CallSite } from "../../domain/context.js";
import { argumentsOf, flag, giveUp, oneOrMany, tableOf } from "../../domain/modelling.js";
import { type Frame, tuple, type Value } from "../../domain/values.js";
import { plainLabel, withoutName } from "../../relational/labels.js";
import { sorted, withoutNulls } from "../../relational/rows.js";
import { whereMethod } from "./conditionals.js";
import { derive } from "./derive.js";
import { asFrameTable, renamed } from "./indexes.js";
import { mapMethod } from "./mapping.js";
import type { MethodTable } from "./method-row.js";
import { sequenceMethods } from "./sequence-methods.js";
import { labelIndex, pairsIn } from "./sequences.js";
import { elementwise } from "./series.js";
import { isin, round, rowMethod, sharedMethods, withoutRows } from "./shared-methods.js";
import { windowed } from "./windows.js";

const sortValues = rowMethod("* ascending inplace na_position", (table, { ascending }, _, call) =>
  sorted(table, table.columns, flag(call, ascending, true)),
);
const dropna = rowMethod("* inplace", (table) => withoutNulls(table, table.columns, "any"));
const drop = rowMethod("labels", (table, { labels }, _, call) => withoutRows(table, oneOrMany(call, labels)));

function between(frame: Frame, call: CallSite): Value {
  const { left, right } = argumentsOf(call, "left right");
  return left && right && left.kind !== "frame" && right.kind !== "frame"
    ? elementwise(call, frame, "x.between(v, v)", "between", left, right)
    : giveUp();
}

function rename(frame: Frame, call: CallSite): Value {
  const { index: name } = argumentsOf(call, "index");
  const table = tableOf(call, frame);
  const label = withoutName(call, frame.library);
  const columns = name
    ? renamed(table.columns, [name])
    : table.columns.map((column) => ({ ...column, label }));
  return derive(call, frame, { ...table, columns });
}

function toFrame(frame: Frame, call: CallSite): Value {
  const { name } = argumentsOf(call, "name");
  const table = asFrameTable(tableOf(call, frame), name && plainLabel(name));
  return derive(call, frame, table, "view", "frame");
}

function pairs(frame: Frame, call: CallSite): Value {
  const all = pairsIn(call, frame).map(tuple);
  return newIterator(call.env.run.heap, "zip", [tuple(all)], () => all);
}

function keys(frame: Frame, call: CallSite): Value {
  const labels = pairsIn(call, frame).map(([key]) => key);
  return labelIndex(call, labels);
}

export const seriesMethods: MethodTable = {
  ...sharedMethods,
  ...sequenceMethods,
  between: { model: between, onSpark: true },
  dropna: { model: dropna, onSpark: true },
  isin: { model: isin, onSpark: true },
  rename: { model: rename, onSpark: true },
  round: { model: round, onSpark: true },
  to_frame: { model: toFrame, onSpark: true },
  map: { model: mapMethod("arg") },
  mask: { model: whereMethod(false) },
  where: { model: whereMethod(true) },

  sort_values: { model: sortValues, onSpark: true },
  drop: { model: drop },
  duplicated: { model: windowed("duplicated", "keep") },
  items: { model: pairs },
  keys: { model: keys },
  to_dict: { model: (frame, call) => dictOf(call.env, pairsIn(call, frame), call.at) },
};
