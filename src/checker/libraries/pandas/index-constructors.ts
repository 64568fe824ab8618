/** The pandas functions that make an index, or an array of one of its own dtypes. */
import type { CallSite } from "../../domain/context.js";
import { limits } from "../../domain/limits.js";
import {
  argumentsOf,
  giveUp,
  items,
  known,
  refuse,
  tableOf,
  text,
  integerOf,
} from "../../domain/modelling.js";
import type { Model } from "../../domain/protocol.js";
import { isMissing, scalar } from "../../domain/samples.js";
import { exactRows, someRows } from "../../domain/table.js";
import { asString, constant, isNone, none, tuple, type Value } from "../../domain/values.js";
import { castColumn, categorical } from "../../dtypes/casts.js";
import { dtypeText, isInteger } from "../../dtypes/pandas.js";
import { dateValue } from "../../dtypes/written-values.js";
import { arange, array } from "../numpy/arrays.js";
import { uniform } from "./batch-columns.js";
import { keywordsExcept } from "./method-row.js";
import { indexLevel, indexOf, sameLength, sequenceOf, withDtype } from "./sequence-data.js";

const dayLength = 24 * 60 * 60 * 1000;

/** Returns one end of a range of dates, if we know when it is. It gives up on one that may have a zone. */
function boundOf(given: Value | undefined): number | undefined {
  if (!given) return undefined;
  if (given.kind === "scalar") return given.zone ? giveUp() : given.value;
  return /^[\d/-]+(?: [\d:]+)?$/.test(text(given)) ? dateValue(text(given)) : giveUp();
}

function dateRange(call: CallSite): Value {
  const { start, end, periods, freq, name = none } = argumentsOf(call, "start end periods freq * name");
  const [from, to] = [start, end].map(boundOf);
  const isDaily = (!freq || asString(freq) === "D") && from !== undefined && !(end && periods);
  const days = isDaily && to !== undefined ? Math.max(0, Math.floor((to - from) / dayLength) + 1) : undefined;
  const length = periods ? integerOf(periods) : days;
  const rows = length === undefined || length > limits.items ? someRows(length) : exactRows(length);
  const samples = Array.from({ length: rows.size }, (_, day) =>
    scalar("datetime", { value: isDaily && rows.exact ? from + day * dayLength : undefined }),
  );
  return array(call, "index", [{ label: name, dtype: "datetime64[ns]", samples }], rows);
}

function multiIndex(call: CallSite, levelsOf: (data: readonly Value[]) => (readonly Value[])[]): Value {
  const { data, names } = argumentsOf(call, "data * names");
  const levels = levelsOf(items(call, data)).map((level) => sequenceOf(call, tuple(level), none));
  const labels = names ? items(call, names) : levels.map(() => none);
  const rows = levels.reduce((all, level) => sameLength(call, all, level.rows), known(levels[0]).rows);
  const hasNulls = levels.some(({ column }) => column.samples.some(isMissing));
  if (labels.length !== levels.length || levels.length < 2 || hasNulls) giveUp();
  const columns = levels.map(({ column }, at) => indexLevel(call, { ...column, label: known(labels[at]) }));
  return array(call, "index", columns, rows);
}

function listsIn(call: CallSite, data: readonly Value[]): (readonly Value[])[] {
  return data.map((each) => (each.kind === "frame" ? giveUp() : items(call, each)));
}

export const indexModels: Record<string, Model> = {
  "pandas.date_range": dateRange,
  "pandas.period_range"(call) {
    const { periods } = argumentsOf(call, "start end periods freq");
    const rows = exactRows(Math.min(limits.items, integerOf(periods)));
    return array(call, "index", [uniform("period[...]", scalar("Period"), rows)], rows);
  },
  "pandas.Index"(call) {
    const { data, dtype, name } = argumentsOf(call, "data dtype * name");
    const { index, rows } =
      data?.kind === "frame" || !dtype ? indexOf(call, known(data)) : { index: [], rows: undefined };
    const sequence = rows
      ? { column: index.length === 1 ? known(index[0]) : giveUp(), rows }
      : sequenceOf(call, known(data), none);
    const column = indexLevel(call, withDtype(call, sequence, dtype));
    return array(call, "index", [{ ...column, label: name ?? column.label }], sequence.rows);
  },
  "pandas.RangeIndex"(call) {
    const { name = none } = argumentsOf(call, "start stop step * name");
    const { columns, rows } = tableOf(call, arange({ ...call, keywords: keywordsExcept(call, /^name$/) }));
    const level = { ...known(columns[0]), label: name };
    return isInteger(known(level.dtype)) ? array(call, "index", [level], rows) : giveUp();
  },
  "pandas.MultiIndex.from_arrays": (call) => multiIndex(call, (levels) => listsIn(call, levels)),
  "pandas.MultiIndex.from_tuples": (call) =>
    multiIndex(call, (rows) =>
      items(call, rows[0]).map((_, level) => rows.map((row) => known(items(call, row)[level]))),
    ),
  "pandas.MultiIndex.from_product": (call) =>
    multiIndex(call, (factors) => {
      const all = listsIn(call, factors);
      const sizeFrom = (level: number): number =>
        all.slice(level).reduce((size, { length }) => size * length, 1);
      const length = sizeFrom(0) > limits.items ? giveUp() : sizeFrom(0);
      return all.map((values, level) =>
        Array.from({ length }, (_, row) =>
          known(values[Math.floor(row / sizeFrom(level + 1)) % values.length]),
        ),
      );
    }),
  "pandas.DatetimeIndex"(call) {
    const { data, name = none } = argumentsOf(call, "data * name");
    const { column, rows } = sequenceOf(call, data?.kind === "list" ? data : giveUp(data), name);
    return array(call, "index", [castColumn(call, column, constant("datetime64[ns]"))], rows);
  },
  "pandas.Categorical"(call) {
    const { values, categories } = argumentsOf(call, "values categories ordered");
    const { column, rows } = sequenceOf(call, known(values), none);
    const listed = categories && tuple(items(call, categories));
    return array(call, "array", [categorical(call, column, listed)], rows);
  },
  "pandas.array"(call) {
    const { data, dtype } = argumentsOf(call, "data dtype");
    const sequence = sequenceOf(call, known(data), none);
    const name = dtypeText(known(dtype), call.env.run.target);
    // NumPy turns a null into the text "None".
    if (name === "<U0" && sequence.column.samples.some(isMissing)) giveUp();
    if (/^u?int/.test(name) && sequence.raw?.some(isNone)) {
      const help = "use one of pandas' own integers, such as `Int64`";
      refuse(call, `${name} cannot hold None`, "invalid-data", help);
    }
    return array(call, "array", [withDtype(call, sequence, known(dtype))], sequence.rows);
  },
};
