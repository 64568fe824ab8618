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
  whole,
} from "../../domain/modelling.js";
import type { TableColumn } from "../../domain/table.js";
import { type Frame, none, type Value } from "../../domain/values.js";
import { castColumn } from "../../dtypes/casts.js";
import { reshape } from "../numpy/arrays.js";
import { castBatch, isBatch } from "./batch-columns.js";
import { mapMethod } from "./mapping.js";
import type { Row } from "./method-row.js";
import { arrayIn, itemsIn, labelIndex, valuesIn } from "./sequences.js";
import { round } from "./shared-methods.js";

function toList(frame: Frame, call: CallSite): Value {
  const { heap } = call.env.run;
  const table = tableOf(call, frame);
  if (frame.form !== "matrix") return newList(heap, valuesIn(call, table));
  const columns = table.columns.map((column) => valuesIn(call, { ...table, columns: [column] }));
  return newList(
    heap,
    known(columns[0]).map((_, row) =>
      newList(
        heap,
        columns.map((samples) => samples[row] ?? none),
      ),
    ),
  );
}

function labelsWhere(
  frame: Frame,
  call: CallSite,
  change: (labels: Value[], given: Set<string | undefined>) => Value[],
): Value {
  const given = call.args.length === 1 && call.keywords.size === 0 ? oneOrMany(call, call.args[0]) : giveUp();
  return labelIndex(call, change(itemsIn(call, frame), new Set(given.map((each) => known(keyOf(each))))));
}

/** The methods that a series, an index and an array all have. */
export const ofSequences: Record<string, Row> = {
  tolist: { model: toList },
  to_list: { model: toList },
  to_numpy: {
    model: (frame, call) => (call.args.length + call.keywords.size > 0 ? giveUp() : arrayIn(call, frame)),
    rowWise: true,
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

export const indexMethods: Record<string, Row> = {
  ...ofSequences,
  map: { model: mapMethod("mapper"), rowWise: true },
  drop: {
    model: (frame, call) =>
      labelsWhere(frame, call, (labels, gone) => {
        const left = labels.filter((label) => !gone.has(keyOf(label)));
        return labels.length - left.length === gone.size ? left : giveUp();
      }),
  },
  difference: {
    model: (frame, call) =>
      labelsWhere(frame, call, (labels, gone) =>
        gone.size === 0 || new Set(labels.map(keyOf)).size < labels.length
          ? giveUp()
          : labels.filter((label) => !gone.has(keyOf(label))).sort((a, b) => known(order(a, b))),
      ),
  },
  insert: {
    model(frame, call) {
      const { loc, item } = argumentsOf(call, "loc item");
      return labelIndex(call, itemsIn(call, frame).toSpliced(whole(loc), 0, known(item)));
    },
  },
};

export const arrayMethods: Record<string, Row> = {
  ...ofSequences,
  astype: { model: castArray, rowWise: true },
  round: { model: round, rowWise: true },
  reshape: { model: (frame, call) => reshape(call, frame) },
};

export const matrixMethods: Record<string, Row> = { tolist: { model: toList }, astype: { model: castArray } };
