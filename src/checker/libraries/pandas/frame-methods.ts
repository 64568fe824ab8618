/** The methods of frames. A new one is a row in the table at the end. */
import { newIterator } from "../../domain/collections.js";
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { keyOf } from "../../domain/keys.js";
import {
  argumentsOf,
  attempt,
  entries,
  flag,
  giveUp,
  integerOf,
  items,
  known,
  type Method,
  oneOrMany,
  tableOf,
  text,
  unknownAt,
} from "../../domain/modelling.js";
import type { Table, TableColumn } from "../../domain/table.js";
import {
  asString,
  constant,
  type Frame,
  isListOrTuple,
  none,
  tuple,
  type Unknown,
  type Value,
} from "../../domain/values.js";
import { dtypeText, isFloat, isInteger } from "../../dtypes/pandas.js";
import { columnNamed, depthOf, findColumn, plainLabel, sparkName } from "../../relational/labels.js";
import { whereText } from "../../relational/query.js";
import { anyRows, shuffled, sorted, withoutDuplicates, withoutNulls } from "../../relational/rows.js";
import { deliver, derive, replace, seriesIn } from "./derive.js";
import { columnOrLevel, setIndex } from "./indexes.js";
import { mapMethod, transform } from "./mapping.js";
import { isColumnAxis, type MethodTable } from "./method-row.js";
import { frameRelationMethods } from "./relation-methods.js";
import { withAssigned } from "./selection.js";
import { itemsIn, labelIndex } from "./sequences.js";
import { eachColumn } from "./series.js";
import { isin, round, rowMethod, sharedMethods, withoutRows } from "./shared-methods.js";

function subsetOf(
  site: Site,
  table: Table,
  subset: Value | undefined,
  find = columnNamed,
): readonly TableColumn[] {
  if (subset?.kind === "tuple" && depthOf(table) > 1) return [columnNamed(site, table, subset)];
  return subset ? oneOrMany(site, subset).map((label) => find(site, table, label)) : table.columns;
}

function drop(frame: Frame, call: CallSite): Value {
  const isOld = !targetSupports(call, "pandasOnSpark");
  const isLocal = frame.library === "pandas";
  const isStrict = isLocal || targetSupports(call, "strictPandasOnSpark");
  const options = isLocal ? " inplace errors" : isStrict ? " errors" : "";
  const given = argumentsOf(call, `labels ${isOld || !isLocal ? "axis *" : "* axis"} columns${options}`);
  const table = tableOf(call, frame);
  // Only in Koalas do plain labels name columns. A Spark frame's do too, and an assumed one may be either.
  const ofColumns =
    given.columns ?? (given.axis ? isColumnAxis(given.axis) : table.assumed ? giveUp() : isOld && !isLocal);
  if (given.labels && given.columns) giveUp();
  const labels = oneOrMany(call, given.columns ?? given.labels);
  if (!ofColumns) return isLocal ? deliver(call, frame, withoutRows(table, labels), given.inplace) : giveUp();
  const ignores = given.errors && text(given.errors) === "ignore";
  // Before Spark 4, one label that exists is enough.
  const lenient = !isStrict && labels.some((label) => findColumn(table, label));
  const gone = new Set(
    labels.map((label) => (ignores || lenient ? findColumn(table, label) : columnNamed(call, table, label))),
  );
  const columns = table.columns.filter((column) => !gone.has(column));
  if (!isLocal && (columns.length === 0 || labels.length === 0)) giveUp();
  return deliver(call, frame, { ...table, columns }, given.inplace);
}

function rename(frame: Frame, call: CallSite): Value {
  const { mapper, columns, axis, inplace } = argumentsOf(call, "mapper * columns axis inplace");
  const renaming =
    columns && !mapper && !axis ? columns : mapper && !columns && isColumnAxis(axis) ? mapper : giveUp();
  const table = tableOf(call, frame);
  const pairs = renaming.kind === "dict" ? entries(call, renaming) : undefined;
  const names = new Map(pairs?.map(([from, to]) => [keyOf(from), plainLabel(to)]));
  if (frame.library !== "pandas") {
    // pandas-on-Spark wants one type for the new names: that of a dict's values, or of a function's hint.
    // Only Koalas asks that of a function that is given as `columns`.
    const types = new Set([...names.values()].map((name) => typeof asString(name)));
    const isHinted = renaming.kind === "function" && renaming.closure.annotations?.parameters.has("return");
    const needsHint = !columns || !targetSupports(call, "pandasOnSpark");
    if (pairs ? types.size !== 1 : needsHint && !isHinted) giveUp();
  }
  if (!pairs && renaming.kind !== "function" && renaming.kind !== "ref") giveUp(renaming);
  const renamed = table.columns.map((column) => {
    const old = plainLabel(column.label);
    const label = pairs ? (names.get(keyOf(old)) ?? old) : python(call).invokeWith(renaming, call, old);
    return { ...column, label: plainLabel(label) };
  });
  return deliver(call, frame, { ...table, columns: renamed }, inplace);
}

/** In pandas each function sees the columns before it. In pandas-on-Spark each sees the frame as it was. */
function assign(frame: Frame, call: CallSite): Value {
  let table = call.args.length > 0 ? giveUp() : tableOf(call, frame);
  for (const [name, given] of call.keywords) {
    const seen = frame.library === "pandas" ? derive(call, frame, table, "fresh") : frame;
    const value = given.kind === "function" ? python(call).invokeWith(given, call, seen) : given;
    // The function may have changed what it was given, and an unknown value may be a function of the user's.
    if (
      (given.kind === "unknown" && !(given.fromLibrary && frame.library === "pandas")) ||
      (frame.library === "pandas" && tableOf(call, seen) !== table) ||
      (table.assumed && given !== value && call.keywords.size > 1)
    ) {
      giveUp(given);
    }
    table = withAssigned(call, frame, table, constant(name), value);
  }
  return derive(call, frame, table, "fresh");
}

function affixed(change: (affix: string, name: string) => string): Method {
  return (frame, call) => {
    const affix = call.keywords.size === 0 ? text(call.args[0]) : giveUp();
    return eachColumn(call, frame, (column) => ({
      ...column,
      label: constant(change(affix, sparkName(call, plainLabel(column.label)))),
    }));
  };
}

function selectDtypes(frame: Frame, call: CallSite): Value {
  const { include, exclude } = argumentsOf(call, "include exclude");
  const table = tableOf(call, frame);
  const matcher = (given: Value): ((dtype: string) => boolean) => {
    const name =
      asString(given) ??
      (given.kind === "ref" ? given.name.replace(/^\w+\./, "") : dtypeText(given, call.env.run.target));
    if (name === "number") {
      return (dtype) => isInteger(dtype) || isFloat(dtype) || dtype.startsWith("timedelta");
    }
    if (/^datetime(?:64)?$/.test(name)) return (dtype) => dtype.startsWith("datetime");
    if (!/^(?:(?:int|float)\d+|bool_?|object_?|category)$/.test(name)) giveUp();
    return (dtype) => dtype === name.replace("_", "");
  };
  const [kept, dropped] = [include, exclude].map(
    (each) => each && (isListOrTuple(each) ? items(call, each) : [each]).map(matcher),
  );
  const columns = table.columns.filter((column) => {
    const dtype = known(column.dtype);
    if (!/^(?:[a-z]+\d+(?:\[\w+\])?|bool|object|category)$/.test(dtype)) giveUp();
    return (kept?.some((matches) => matches(dtype)) ?? true) && !dropped?.some((matches) => matches(dtype));
  });
  return (kept ?? dropped) ? derive(call, frame, { ...table, columns }, "view") : giveUp();
}

function extremes(frame: Frame, call: CallSite): Value {
  const table = tableOf(call, frame);
  const keys = subsetOf(call, table, known(argumentsOf(call, "n columns").columns));
  const isNumeric = keys.every(({ dtype }) => isInteger(known(dtype)) || isFloat(known(dtype)));
  return isNumeric ? derive(call, frame, shuffled(anyRows(table))) : giveUp();
}

const query = rowMethod("expr * inplace", (table, { expr }, frame) =>
  whereText(table, asString(expr) ?? "", frame.library === "pandas" ? "numpy" : "sql"),
);

const sortValues = rowMethod(
  "by * ascending inplace na_position ignore_index",
  (table, given, frame, call) => {
    const { by, ascending } = given;
    const isOneWay = !ascending || ascending.kind === "constant";
    // pandas can also sort by the levels of the index.
    const keys = subsetOf(
      call,
      table,
      known(by),
      frame.library === "pandas" || table.assumed ? columnOrLevel : columnNamed,
    );
    return sorted(table, keys, isOneWay ? flag(call, ascending, true) : undefined);
  },
);

const dropna = rowMethod("* how subset inplace", (table, { how, subset }, _, call) =>
  withoutNulls(table, subsetOf(call, table, subset), how && text(how) === "all" ? "all" : "any"),
);

const dropDuplicates = rowMethod("subset * keep inplace", (table, { subset, keep }, frame, call) => {
  const keepsNone = keep?.kind === "constant" && keep.value === false;
  const left = keepsNone ? anyRows(table) : withoutDuplicates(table, subsetOf(call, table, subset), !keep);
  return frame.library === "pandas" ? left : shuffled(left);
});

function filter(frame: Frame, call: CallSite): Value {
  const { items: labels, like } = argumentsOf(call, "items * like");
  const table = tableOf(call, frame);
  if (labels && like) giveUp();
  const named = (label: Value): TableColumn | [] =>
    frame.library === "pandas" ? (findColumn(table, label) ?? []) : columnNamed(call, table, label);
  const isLike = ({ label }: TableColumn): boolean => sparkName(call, plainLabel(label)).includes(text(like));
  const columns = labels?.kind === "list" ? items(call, labels).flatMap(named) : table.columns.filter(isLike);
  return derive(call, frame, { ...table, columns });
}

function insert(frame: Frame, call: CallSite): Value {
  const { loc, column = none, value = none } = argumentsOf(call, "loc column value");
  const table = tableOf(call, frame);
  if (findColumn(table, column) || integerOf(loc) < 0 || integerOf(loc) > table.columns.length) giveUp();
  const longer = withAssigned(call, frame, table, column, value);
  const columns = longer.columns.slice(0, -1).toSpliced(integerOf(loc), 0, known(longer.columns.at(-1)));
  replace(call, frame, { ...longer, columns });
  return none;
}

function pop(frame: Frame, call: CallSite): Value {
  const table = tableOf(call, frame);
  const gone = columnNamed(call, table, known(argumentsOf(call, "item").item));
  replace(call, frame, { ...table, columns: table.columns.filter((column) => column !== gone) });
  return derive(call, frame, { ...table, columns: [gone] }, "view", "series");
}

function pairs(frame: Frame, call: CallSite): Value {
  const produce = (): Value[] =>
    tableOf(call, frame).columns.map((column) => tuple([column.label, seriesIn(call, frame, column)]));
  const result = (): Value[] | Unknown => attempt(produce) ?? unknownAt(call, "the frame has changed since");
  return newIterator(call.env.run.heap, "generator", [tuple([frame])], result);
}

export const frameMethods: MethodTable = {
  ...sharedMethods,
  ...frameRelationMethods,
  add_prefix: { model: affixed((prefix, name) => prefix + name), onSpark: true },
  add_suffix: { model: affixed((suffix, name) => name + suffix), onSpark: true },
  assign: { model: assign, onSpark: true },
  drop: { model: drop, onSpark: true },
  dropna: { model: dropna, onSpark: true },
  filter: { model: filter, onSpark: true },
  query: { model: query, onSpark: true },
  rename: { model: rename, onSpark: true },
  set_index: { model: setIndex, onSpark: true },
  applymap: { model: mapMethod("func") },
  insert: { model: insert },
  isin: { model: isin },
  items: { model: pairs },
  keys: { model: (frame, call) => labelIndex(call, itemsIn(call, frame), tableOf(call, frame).labelNames) },
  map: { model: mapMethod("func") },
  pop: { model: pop },
  round: { model: round },
  select_dtypes: { model: selectDtypes },

  drop_duplicates: { model: dropDuplicates, onSpark: true },
  nlargest: { model: extremes, onSpark: true },
  nsmallest: { model: extremes, onSpark: true },
  sort_values: { model: sortValues, onSpark: true },
  transform: { model: transform },
};
