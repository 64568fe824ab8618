/** The methods of indexes and of NumPy's arrays. A new one is a row in one of the tables at the end. */
import { newList } from "../../domain/collections.js";
import type { CallSite } from "../../domain/context.js";
import { keyOf, order } from "../../domain/keys.js";
import {
  argumentsOf,
  giveUp,
  known,
  makeFrame,
  oneOrMany,
  tableOf,
  unlessRefused,
  integerOf,
} from "../../domain/modelling.js";
import type { TableColumn } from "../../domain/table.js";
import type { Frame, Value } from "../../domain/values.js";
import { castColumn } from "../../dtypes/casts.js";
import { reshape } from "../numpy/arrays.js";
import { castBatch, isBatch } from "./batch-columns.js";
import { dropLevel, levelValues, toFlatIndex } from "./label-levels.js";
import { mapMethod } from "./mapping.js";
import type { MethodTable } from "./method-row.js";
import { arrayIn, itemsIn, labelIndex, transposed, valuesIn } from "./sequences.js";
import { round } from "./shared-methods.js";

function toList(frame: Frame, call: CallSite): Value {
  const { heap } = call.env.run;
  const table = tableOf(call, frame);
  if (frame.form !== "matrix") return newList(heap, valuesIn(call, table));
  const columns = table.columns.map((column) => valuesIn(call, { ...table, columns: [column] }));
  const rows = transposed(columns).map((row) => newList(heap, row));
  return newList(heap, rows);
}

/** Returns the labels of an index, how many distinct ones the call names, and the labels that are left without those. */
function withoutLabels(frame: Frame, call: CallSite): { labels: Value[]; gone: number; left: Value[] } {
  const given = call.args.length === 1 && call.keywords.size === 0 ? oneOrMany(call, call.args[0]) : giveUp();
  const labels = itemsIn(call, frame);
  const keys = new Set<string | undefined>(given.map((each) => known(keyOf(each))));
  return { labels, gone: keys.size, left: labels.filter((label) => !keys.has(keyOf(label))) };
}

function drop(frame: Frame, call: CallSite): Value {
  const { labels, gone, left } = withoutLabels(frame, call);
  return labels.length - left.length === gone ? labelIndex(call, left) : giveUp();
}

function difference(frame: Frame, call: CallSite): Value {
  const { labels, gone, left } = withoutLabels(frame, call);
  if (gone === 0 || new Set(labels.map(keyOf)).size < labels.length) giveUp();
  left.sort((a, b) => known(order(a, b)));
  return labelIndex(call, left);
}

function insert(frame: Frame, call: CallSite): Value {
  const { loc, item } = argumentsOf(call, "loc item");
  return labelIndex(call, itemsIn(call, frame).toSpliced(integerOf(loc), 0, known(item)));
}

/** The methods that a series, an index and an array all have. */
export const sequenceMethods: MethodTable = {
  tolist: { model: toList },
  to_list: { model: toList },
  to_numpy: {
    model: (frame, call) => (call.args.length + call.keywords.size > 0 ? giveUp() : arrayIn(call, frame)),
  },
};

function castArray(frame: Frame, call: CallSite): Value {
  const table = tableOf(call, frame);
  const to = known(argumentsOf(call, "dtype").dtype);
  const isPlain = ({ dtype }: TableColumn): boolean => /^(?:u?int|float)\d|^bool$/.test(known(dtype));
  const columns = table.columns.map((column) => {
    if (isBatch(call, table.rows)) return castBatch(call, table.rows, column, to) ?? giveUp();
    const cast = unlessRefused(() => castColumn(call, column, to));
    return isPlain(column) && isPlain(cast) ? cast : giveUp();
  });
  return makeFrame(call, "pandas", frame.form, { ...table, columns }, { naming: [] });
}

export const indexMethods: MethodTable = {
  ...sequenceMethods,
  map: { model: mapMethod("mapper") },
  drop: { model: drop },
  difference: { model: difference },
  insert: { model: insert },
  droplevel: { model: dropLevel },
  get_level_values: { model: levelValues },
  ravel: { model: toFlatIndex },
  to_flat_index: { model: toFlatIndex },
};

export const arrayMethods: MethodTable = {
  ...sequenceMethods,
  astype: { model: castArray },
  round: { model: round },
  reshape: { model: (frame, call) => reshape(call, frame) },
};

export const matrixMethods: MethodTable = { tolist: { model: toList }, astype: { model: castArray } };
