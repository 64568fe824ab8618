/** A pandas series, index or array as a plain collection: how `.columns` and `.dtypes` reach a hint. */
import type { DataType } from "../../../schema/types.js";
import { dictOf, newIterator, newList } from "../../domain/collections.js";
import type { CallSite, Site } from "../../domain/context.js";
import type { FrameContent } from "../../domain/frames.js";
import { python } from "../../domain/interpreter.js";
import { keyOf, order } from "../../domain/keys.js";
import {
  argumentsOf,
  attempt,
  contentIn,
  giveUp,
  known,
  makeFrame,
  type Method,
  oneOrMany,
  tableOf,
  unknownAt,
  whole,
} from "../../domain/modelling.js";
import { exactRows, type Table, type TableColumn } from "../../domain/table.js";
import { type Frame, isNone, isUnknown, none, tuple, type Value } from "../../domain/values.js";
import { arrowType } from "../../dtypes/arrow.js";
import { castColumn, inferredColumn } from "../../dtypes/casts.js";
import { dtypeValue } from "../../dtypes/pandas.js";
import { unknownFrame } from "../common/unknown-frames.js";
import { reshape } from "../numpy/arrays.js";
import { seriesIn } from "./derive.js";
import { boxed } from "./selection.js";
import { mapped } from "./series.js";

function labelLevel(site: Site, labels: readonly Value[]): TableColumn {
  return labels.length > 0
    ? inferredColumn(site, none, labels.map(known))
    : { label: none, dtype: "object", samples: [] };
}

export function labelIndex(site: Site, labels: readonly Value[], backing?: FrameContent["backing"]): Frame {
  const table = { index: [], columns: [labelLevel(site, labels)], rows: exactRows(labels.length) };
  return makeFrame(site, "pandas", "index", table, { data: [], naming: [], backing });
}

/** The dtype remembers its column, so that a hint which fails on it can say which. */
export function dtypeOfColumn(site: Site, table: Table, column: TableColumn): Value {
  const { dtype } = column;
  if (isUnknown(dtype)) return unknownFrame(site.env, dtype, site.at);
  const value = dtypeValue(dtype, site.env.run.target);
  if (value.kind !== "dtype" || dtype !== "object") return value;
  const type = (): DataType | undefined => {
    const found = attempt(() =>
      column.field ? known(column.field).type : arrowType(site, column, exactRows(table.rows.size)),
    );
    return isUnknown(found) ? undefined : found;
  };
  const name = isNone(column.label) ? undefined : python(site).str(site.env, column.label);
  return { ...value, origin: { name, type } };
}

export function dtypesOf(site: Site, table: Table, columns: readonly TableColumn[]): Frame {
  const samples = columns.map((column) => dtypeOfColumn(site, table, column));
  const index = [
    labelLevel(
      site,
      columns.map(({ label }) => label),
    ),
  ];
  return makeFrame(site, "pandas", "series", {
    index,
    columns: [{ label: none, dtype: "object", samples }],
    rows: exactRows(samples.length),
  });
}

function valuesIn(site: Site, { columns, rows }: Pick<Table, "columns" | "rows">, unboxed = true): Value[] {
  if (!rows.exact || !rows.ordered) giveUp(unknownAt(site, "it depends on the rows of a frame"));
  const levels = columns.map(({ samples, dtype }) =>
    samples.map((sample) => boxed(sample, known(dtype), unboxed)),
  );
  return levels.length === 1
    ? known(levels[0])
    : known(levels[0]).map((_, row) => tuple(levels.map((level) => level[row] ?? none)));
}

/** What a loop over the object visits. */
export function itemsIn(site: Site, frame: Frame): Value[] {
  const table = tableOf(site, frame);
  if (frame.form === "frame" && frame.library !== "spark") return table.columns.map(({ label }) => label);
  return frame.library === "pandas" && frame.form !== "matrix"
    ? valuesIn(site, table, frame.form !== "array")
    : giveUp();
}

/** What `dict(...)` makes of a series. */
export function pairsIn(site: Site, frame: Frame): (readonly [Value, Value])[] {
  const table = frame.library === "pandas" && frame.form === "series" ? tableOf(site, frame) : giveUp();
  const values = valuesIn(site, table);
  return valuesIn(site, { ...table, columns: table.index }).map((key, row) => [key, values[row] ?? none]);
}

export function lengthIn(site: Site, frame: Frame): number {
  const { rows } = tableOf(site, frame);
  return rows.exact && frame.library !== "spark" ? rows.size : giveUp();
}

/** `.values` of a series or index, which is a view. */
export function arrayIn(site: Site, frame: Frame): Frame {
  const { table, data: own, backing: data = own } = contentIn(site, frame);
  const [column, second] = table.columns;
  if (
    !column ||
    second ||
    frame.form === "frame" ||
    frame.library !== "pandas" ||
    !/^(?:int|float|bool$|object)/.test(known(column.dtype))
  ) {
    giveUp();
  }
  return makeFrame(
    site,
    "pandas",
    "array",
    { ...table, index: [], columns: [{ ...column, label: none }] },
    { data, naming: [] },
  );
}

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

const ofAll: Record<string, Method> = {
  tolist: toList,
  to_list: toList,
  to_numpy: (frame, call) => (call.args.length + call.keywords.size > 0 ? giveUp() : arrayIn(call, frame)),
};

export const sequenceMethods: Record<Frame["form"], Record<string, Method>> = {
  frame: {
    keys: (frame, call) => labelIndex(call, itemsIn(call, frame)),
    items(frame, call) {
      const produce = (): Value[] =>
        tableOf(call, frame).columns.map((column) => tuple([column.label, seriesIn(call, frame, column)]));
      return newIterator(
        call.env.run.heap,
        "generator",
        [tuple([frame])],
        () => attempt(produce) ?? unknownAt(call, "the frame has changed since"),
      );
    },
  },
  series: {
    ...ofAll,
    map: (frame, call) => mapped(call, frame, known(argumentsOf(call, "arg").arg)),
    apply: (frame, call) =>
      mapped(
        call,
        frame,
        call.args[0]?.kind === "function" ? known(argumentsOf(call, "func").func) : giveUp(),
      ),
    to_dict: (frame, call) => dictOf(call.env, pairsIn(call, frame), call.at),
    keys: (frame, call) =>
      labelIndex(
        call,
        pairsIn(call, frame).map(([key]) => key),
      ),
    items(frame, call) {
      const pairs = pairsIn(call, frame).map(tuple);
      return newIterator(call.env.run.heap, "zip", [tuple(pairs)], () => pairs);
    },
  },
  index: {
    ...ofAll,
    map: (frame, call) => mapped(call, frame, known(argumentsOf(call, "mapper").mapper)),
    drop: (frame, call) =>
      labelsWhere(frame, call, (labels, gone) => {
        const kept = labels.filter((label) => !gone.has(keyOf(label)));
        return labels.length - kept.length === gone.size ? kept : giveUp();
      }),
    difference: (frame, call) =>
      labelsWhere(frame, call, (labels, gone) =>
        gone.size === 0 || new Set(labels.map(keyOf)).size < labels.length
          ? giveUp()
          : labels.filter((label) => !gone.has(keyOf(label))).sort((a, b) => known(order(a, b))),
      ),
    insert(frame, call) {
      const { loc, item } = argumentsOf(call, "loc item");
      return labelIndex(call, itemsIn(call, frame).toSpliced(whole(loc), 0, known(item)));
    },
  },
  array: { ...ofAll, reshape: (frame, call) => reshape(call, frame), astype: castArray },
  matrix: { tolist: toList, astype: castArray },
};

function castArray(frame: Frame, call: CallSite): Value {
  const table = tableOf(call, frame);
  const columns = table.columns.map((column) =>
    castColumn(call, column, known(argumentsOf(call, "dtype").dtype), true),
  );
  const isNumeric = [...table.columns, ...columns].every(({ dtype }) =>
    /^(?:u?int|float)\d/.test(known(dtype)),
  );
  return isNumeric ? makeFrame(call, "pandas", frame.form, { ...table, columns }, { naming: [] }) : giveUp();
}
