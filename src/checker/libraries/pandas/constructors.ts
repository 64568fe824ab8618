/** `DataFrame(...)` and `Series(...)`, of pandas and of pandas-on-Spark, which builds the pandas one first. */
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import type { FrameContent } from "../../domain/frames.js";
import { keyOf } from "../../domain/keys.js";
import {
  argumentsOf,
  contentIn,
  entries,
  flag,
  giveUp,
  items,
  known,
  makeFrame,
  refuse,
  tableOf,
  unlessRefused,
} from "../../domain/modelling.js";
import { isPlainValue, nan } from "../../domain/samples.js";
import { exactRows, type Table } from "../../domain/table.js";
import { constant, type Frame, integer, isUnknown, none, tuple, type Value } from "../../domain/values.js";
import { defaultIndex, fromPandas, fromSpark } from "../../relational/conversions.js";
import { findColumn } from "../../relational/labels.js";
import {
  aligned,
  filled,
  indexOf,
  sameLength,
  type Sequence,
  sequenceOf,
  typed,
  written,
} from "./sequence-data.js";

/** The data of a column, or else its label and the one value that fills it. */
type Part = Sequence | [label: Value, value: Value];

function assemble(site: Site, parts: Part[], index: Value | undefined, dtype: Value | undefined): Table {
  const sequences = parts.filter((part): part is Sequence => !Array.isArray(part));
  const own = sequences.flatMap(({ index, rows }) => (index ? [{ index, rows }] : []));
  const given = index ? indexOf(site, index) : own[0];
  if (given && !own.every((each) => aligned(each, given))) giveUp();
  if (!given && sequences.length === 0 && parts.length > 0) {
    refuse(site, "a frame of only single values needs an `index`");
  }
  const all = [...(given ? [given] : []), ...sequences.filter((each) => !each.index)].map(({ rows }) => rows);
  const length = all.reduce((a, b) => sameLength(site, a, b), all[0] ?? exactRows(0));
  // With the very index of another frame, it lines up with that one.
  const isShared = index
    ? index.kind === "frame" && index.form === "index" && contentIn(site, index).owner
    : given;
  const rows = isShared ? length : { ...length };
  const columns = parts.map((part) =>
    typed(site, Array.isArray(part) ? { column: filled(site, ...part, rows), rows } : part, dtype),
  );
  const isBare =
    !given &&
    rows.size === 0 &&
    !targetSupports(site, "pandas2") &&
    sequences.every(({ column }) => column.dtype === "object");
  return {
    index: given?.index ?? [{ ...defaultIndex(rows), ...(isBare && { dtype: "object" }) }],
    columns,
    rows,
  };
}

function fromRows(site: Site, rows: readonly Value[], labels: readonly Value[] | undefined): Sequence[] {
  const [first] = rows;
  if (first?.kind === "dict") {
    const records = rows.map((row) => new Map(entries(site, row).map((pair) => [keyOf(pair[0]), pair])));
    const keys =
      labels ?? [...new Map(records.flatMap((record) => [...record])).values()].map(([key]) => key);
    return keys.map((key) =>
      written(
        site,
        key,
        records.map((record) => record.get(keyOf(key))?.[1] ?? nan),
      ),
    );
  }
  const isRow = (row: Value): boolean => row.kind === "list" || row.kind === "tuple" || row.kind === "range";
  if (first && !isRow(first) && !isPlainValue(first)) giveUp(first);
  if (first && isRow(first) && !rows.every(isRow)) giveUp(rows.find(isUnknown));
  const lists = rows.map((row) => (first && isRow(first) ? items(site, row) : [row]));
  const width = lists.reduce((most, list) => Math.max(most, list.length), 0);
  if (labels && first && labels.length !== width) {
    refuse(site, `${labels.length} columns are named, and the rows have ${width} values`);
  }
  const names =
    first?.kind === "tuple" && first.fields?.of === "namedtuple"
      ? first.fields.names?.map(constant)
      : undefined;
  const all = labels ?? names ?? Array.from({ length: width }, (_, position) => integer(position));
  return all.map((label, position) =>
    written(
      site,
      label,
      lists.map((list) => list[position] ?? none),
    ),
  );
}

function partsOf(site: Site, data: Value | undefined, labels: readonly Value[] | undefined): Part[] {
  if (!data) return (labels ?? []).map((label) => [label, nan]);
  if (data.kind === "dict") {
    const pairs = entries(site, data);
    const byKey = new Map(pairs.map(([key, value]) => [keyOf(key), value]));
    return (labels ?? pairs.map(([key]) => key)).map((label) => {
      const value = byKey.get(keyOf(label)) ?? giveUp();
      return isPlainValue(value) ? [label, value] : sequenceOf(site, value, label, "float64");
    });
  }
  if (isPlainValue(data)) return known(labels).map((label) => [label, data]);
  if (data.kind !== "frame") {
    if (data.kind === "range") {
      return [
        sequenceOf(site, data, labels ? (labels.length === 1 ? known(labels[0]) : giveUp()) : integer(0)),
      ];
    }
    return data.kind === "set" ? giveUp() : fromRows(site, items(site, data), labels);
  }
  const table = tableOf(site, data);
  const isLabelled = data.form === "frame" || data.form === "series";
  if (isLabelled && labels && data.form === "series") giveUp();
  if (!isLabelled && labels && labels.length !== table.columns.length) {
    refuse(site, `${labels.length} columns are named, and the array has ${table.columns.length}`);
  }
  const columns =
    isLabelled && labels ? labels.map((label) => known(findColumn(table, label))) : table.columns;
  return columns.map((column, position) => {
    const label =
      labels?.[position] ??
      (column.label.kind === "constant" && column.label.value === null ? integer(position) : column.label);
    return {
      column: { ...column, label, dtype: column.dtype === "<U0" ? "object" : column.dtype },
      rows: table.rows,
      index: isLabelled ? table.index : undefined,
    };
  });
}

/** What a pandas object shares with the data and index that it was made from. */
function sharing(
  site: Site,
  data: Value | undefined,
  index: Value | undefined,
  copy: Value | undefined,
): Partial<FrameContent> {
  const inner = data?.kind === "dict" ? entries(site, data).map(([, value]) => value) : [];
  const frames = (values: (Value | undefined)[]): FrameContent[] =>
    values.flatMap((each) => (each?.kind === "frame" ? [contentIn(site, each)] : []));
  const viewed = flag(site, copy, data?.kind === "dict")
    ? []
    : frames([data, ...inner]).flatMap((each) => each.data);
  const named = frames([data, index, ...inner]).flatMap((each) => each.naming);
  return { data: viewed.length > 0 ? viewed : undefined, naming: named.length > 0 ? named : undefined };
}

function finish(
  call: CallSite,
  library: Frame["library"],
  form: Frame["form"],
  table: Table,
  shared: () => Partial<FrameContent>,
): Frame {
  return library === "pandas"
    ? makeFrame(call, library, form, table, shared())
    : makeFrame(call, library, form, fromPandas(call, table));
}

/** pandas-on-Spark takes a frame of its own or of Spark as it is. */
function adopted(call: CallSite, data: Frame): Frame {
  if (data.form !== "frame" || (!targetSupports(call, "pandasOnSpark") && data.library !== "spark")) giveUp();
  const table = tableOf(call, data);
  return makeFrame(
    call,
    "pandas-on-spark",
    "frame",
    data.library === "spark" ? fromSpark(call, table, undefined) : table,
  );
}

function labelFrom(value: Value): Value {
  return value.kind === "constant" || value.kind === "tuple" ? value : giveUp(value);
}

export function constructFrame(call: CallSite, library: Frame["library"]): Value {
  const { data, index, columns, dtype, copy } = argumentsOf(call, "data index columns dtype copy");
  if (data?.kind === "frame" && data.library !== "pandas") {
    return library === "pandas" || index || columns || dtype ? giveUp() : adopted(call, data);
  }
  // In pandas 1, the new frame shares its very columns with the old, and a dtype that does not fit is ignored.
  const isOld = !targetSupports(call, "pandas2");
  if (isOld && library === "pandas" && data?.kind === "frame" && data.form === "frame") giveUp();
  const labels = columns && items(call, columns).map(labelFrom);
  const parts = data || index ? partsOf(call, data, labels) : fromRows(call, [], labels);
  // Columns that are only named hold objects.
  const chosen = dtype ?? (data ? undefined : constant("object"));
  const build = (): Table => assemble(call, parts, index, chosen);
  return finish(call, library, "frame", isOld && dtype ? unlessRefused(build) : build(), () =>
    sharing(call, data, index, copy),
  );
}

export function constructSeries(call: CallSite, library: Frame["library"]): Value {
  const { data, index, dtype, name, copy } = argumentsOf(call, "data index dtype name copy");
  const inherited = data?.kind === "frame" ? tableOf(call, data).columns[0]?.label : undefined;
  const label = name ? labelFrom(name) : (inherited ?? none);
  const empty = !targetSupports(call, "pandas2") ? "float64" : "object";
  const build = (part: Part, labels = index): Frame =>
    finish(call, library, "series", assemble(call, [part], labels, dtype), () =>
      sharing(call, data, index, copy),
    );
  if (data && isPlainValue(data)) return build(index ? [label, data] : written(call, label, [data]));
  if (data && data.kind !== "dict") return build(sequenceOf(call, data, label, empty));
  // An index would pick from a dict's keys.
  if (index) giveUp();
  const pairs = data ? entries(call, data) : [];
  const keys = tuple(pairs.map(([key]) => (isPlainValue(key) ? key : giveUp())));
  return build(
    written(
      call,
      label,
      pairs.map(([, value]) => value),
      empty,
    ),
    data && keys,
  );
}
