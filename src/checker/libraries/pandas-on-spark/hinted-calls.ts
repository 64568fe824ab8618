/** What pandas-on-Spark gives when it applies a function that has a return hint. */
import { codes } from "../../../schema/diagnostics.js";
import { dtypeOf } from "../../../schema/dtypes.js";
import type { HintKind } from "../../../schema/result.js";
import { isStruct } from "../../../schema/types.js";
import { type CallSite, targetSupports } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import {
  giveUp,
  items,
  known,
  makeFrame,
  oneOrMany,
  refuse,
  tableOf,
  unknownAt,
} from "../../domain/modelling.js";
import { attributeIn } from "../../domain/objects.js";
import { type Rows, someRows, type Table, type TableColumn } from "../../domain/table.js";
import { unknown } from "../../domain/unknown.js";
import { constant, type Frame, type LibraryObject, none, type Value } from "../../domain/values.js";
import { resolve } from "../../hints/resolve.js";
import { sparkColumn, sparkDefaultIndex } from "../../relational/conversions.js";
import { columnNamed, requireDistinct } from "../../relational/labels.js";
import { isColumnAxis } from "../pandas/method-row.js";

interface Hint {
  kind: HintKind;
  /** Makes the hint's columns, or the one column of a series or scalar, for these rows. */
  columns: (rows: Rows) => TableColumn[];
  levels: number;
}

function hintOf(call: CallSite, ...kinds: HintKind[]): Hint {
  const given = call.args[0] ?? call.keywords.get("func") ?? call.keywords.get("arg");
  // Some of these methods ignore the hint of a bound method.
  const annotations = given?.kind === "function" && !given.self ? given.closure.annotations : giveUp(given);
  annotations?.deferred?.();
  const annotation =
    annotations?.parameters.get("return") ??
    giveUp(unknownAt(call, "the function has no return hint, so Spark infers the schema from data"));
  const resolved = resolve(annotation, call.env.run.target, annotation.at ?? call.at);
  const { kind, schema, index, dtypes = [], problems } = resolved;
  if (!schema) {
    const problem = known(problems.find(({ code }) => codes[code].severity === "error"));
    const message = `in the function's hint, ${problem.message}`;
    return giveUp(unknown({ ...problem, subcode: undefined, message }));
  }
  if (!kinds.includes(kind)) {
    const message = `this call takes a function with a ${kinds.join(" or ")} hint, not a ${kind} hint`;
    refuse(call, message, "invalid-hint");
  }
  python(call).releaseCallbacks(call);
  const fields =
    kind === "frame" && isStruct(schema) ? schema.fields : [{ name: "", type: schema, nullable: true }];
  const columns = (rows: Rows): TableColumn[] =>
    fields.map((field, at) => ({
      ...sparkColumn(call, field, rows),
      id: undefined,
      dtype: dtypes[at] ?? dtypeOf(field.type),
    }));
  return { kind, columns, levels: index.length };
}

/** Makes a result that has rows of its own. If one level of its index has no name, all of them lose theirs. */
function withNewRows(call: CallSite, hint: Hint, labels?: readonly Value[]): Frame {
  const rows = someRows();
  const all = hint.columns(rows);
  const levels = all.slice(0, hint.levels);
  const isNamed = !levels.some(
    ({ label }) => label.kind === "constant" && /^__index_level_\d+__$/.test(String(label.value)),
  );
  const index =
    levels.length > 0
      ? levels.map((level) => (isNamed ? level : { ...level, label: none }))
      : [sparkDefaultIndex(rows)];
  const columns = labels ? labels.map((label) => ({ ...known(all[0]), label })) : all.slice(hint.levels);
  return makeFrame(call, "pandas-on-spark", "frame", requireDistinct(call, { index, columns, rows }));
}

function asSeries(call: CallSite, frame: Frame): Frame {
  return makeFrame(call, "pandas-on-spark", "series", tableOf(call, frame));
}

/** Each column gets the hint's one type, and the rows stay. */
function retyped(call: CallSite, form: Frame["form"], table: Table, hint: Hint, labels?: Value[]): Frame {
  const column = known(hint.columns(table.rows)[0]);
  const columns = (labels ?? labelsOf(table.columns)).map((label) => ({ ...column, label }));
  return makeFrame(call, "pandas-on-spark", form, { ...table, assumed: undefined, columns });
}

const labelsOf = (columns: readonly TableColumn[]): Value[] => columns.map(({ label }) => label);

/** `receiver` may be unknown: a hint that names every column needs nothing of it. */
export function hintedCall(receiver: Value, name: string, call: CallSite): Value {
  const form = receiver.kind === "frame" ? receiver.form : undefined;
  const table = (): Table => (receiver.kind === "frame" ? tableOf(call, receiver) : giveUp(receiver));
  if (name === "apply_batch" || name === "map_in_pandas") {
    return form === "series" ? giveUp() : withNewRows(call, hintOf(call, "frame"));
  }
  // A series wraps the function of `map` in another, which hides its hint.
  if (form === "series" && name === "map" && !targetSupports(call, "seriesMapHints")) giveUp();
  if (form === "series") {
    return retyped(call, form, table(), hintOf(call, name === "transform_batch" ? "series" : "scalar"));
  }
  if (name === "transform_batch") {
    const hint = hintOf(call, "frame", "series");
    return hint.kind === "frame" ? withNewRows(call, hint) : retyped(call, "series", table(), hint, [none]);
  }
  if (!form || table().assumed) return giveUp(receiver);
  if (name === "map" && !targetSupports(call, "strictPandasOnSpark")) giveUp();
  if (name !== "apply") {
    return retyped(call, form, table(), hintOf(call, name === "transform" ? "series" : "scalar"));
  }
  const isByRow = isColumnAxis(call.args[1] ?? call.keywords.get("axis"));
  const hint = hintOf(call, "scalar", isByRow ? "frame" : "series");
  if (hint.kind === "scalar") return asSeries(call, withNewRows(call, hint, [none]));
  return withNewRows(call, hint, hint.kind === "series" ? labelsOf(table().columns) : undefined);
}

/** Models `apply` and `transform` of a grouping, which holds its `frame`, its `keys` and its `chosen` columns. */
export function groupedCall(grouping: LibraryObject, name: string, call: CallSite): Value {
  const [frame = none, keys = none, chosen = none] = ["frame", "keys", "chosen"].map((each) =>
    attributeIn(call, grouping, each),
  );
  const table = frame.kind === "frame" ? tableOf(call, frame) : undefined;
  const isSeries = chosen.kind === "constant" && chosen.value !== null;
  const named = (labels: readonly Value[]): TableColumn[] =>
    labels.map((label) => columnNamed(call, table ?? giveUp(frame), label));
  const picked =
    table && chosen !== none && chosen.kind !== "unknown"
      ? named(isSeries ? [chosen] : items(call, chosen))
      : undefined;
  const byLabel =
    keys.kind === "constant" ||
    (keys.kind === "list" && items(call, keys).every(({ kind }) => kind === "constant"));
  // A key that is no column may be a level of the index.
  const keyed =
    table && byLabel && table.index.every(({ label }) => label === none)
      ? named(oneOrMany(call, keys))
      : undefined;
  if (name === "transform") {
    const hint = hintOf(call, "series");
    const columns =
      picked ?? (keyed && table ? table.columns.filter((column) => !keyed.includes(column)) : giveUp(frame));
    const result = withNewRows(call, hint, labelsOf(columns));
    return isSeries ? asSeries(call, result) : result;
  }
  if (chosen.kind === "unknown") giveUp(chosen);
  const hint = isSeries ? hintOf(call, "scalar", "series", "frame") : hintOf(call, "frame", "scalar");
  if (hint.kind === "frame") return isSeries ? giveUp() : withNewRows(call, hint);
  return asSeries(call, withNewRows(call, hint, [isSeries ? chosen : constant("0")]));
}
