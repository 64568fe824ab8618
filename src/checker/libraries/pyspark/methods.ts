/** The methods of a Spark frame. A new one is a row in this table. */
import { supports } from "../../../schema/target.js";
import { isStruct, sameType } from "../../../schema/types.js";
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import {
  argumentsOf,
  attempt,
  entries,
  giveUp,
  isRefusal,
  items,
  known,
  makeFrame,
  type Method,
  refuse,
  tableOf,
  text,
  unknownAt,
  whole,
} from "../../domain/modelling.js";
import { newObject } from "../../domain/objects.js";
import { type ResolvedColumn, someRows, type Table, type TableColumn } from "../../domain/table.js";
import {
  asString,
  type ColumnExpression,
  constant,
  type Frame,
  isNone,
  isUnknown,
  type Value,
} from "../../domain/values.js";
import { fromSpark, sparkColumn, toPandas } from "../../relational/conversions.js";
import { byName, columnOf, sameName, subsetNames, truthsOf } from "../../relational/names.js";
import {
  anyRows,
  keepRows,
  masked,
  shuffled,
  sliced,
  whereText,
  withoutDuplicates,
  withoutNulls,
} from "../../relational/rows.js";
import { sparkTable } from "./create.js";
import { fillNulls } from "./fill.js";
import { parseSql } from "./sql.js";
import { schemaIn } from "./types.js";

function ofTable(change: (table: Table, call: CallSite) => Table): Method {
  return (frame, call) => makeFrame(call, "spark", "frame", change(tableOf(call, frame), call));
}

/** The arguments, or the items of the one list among them. */
function spread(call: CallSite): readonly Value[] {
  const [first, second] = call.args;
  return first?.kind === "list" && !second ? items(call, first) : call.args;
}

/** A generator, or an expression that we do not know, may change the rows. */
function projected(table: Table, columns: readonly ResolvedColumn[]): Table {
  const keepsRows = !columns.some(({ changesRows, field }) => changesRows ?? isUnknown(field));
  const plain = columns.map(({ label, dtype, field, samples, id }) => ({
    label: known(label),
    dtype,
    field,
    samples,
    id: id ?? {},
  }));
  const result = { ...table, columns: plain };
  return keepsRows ? result : anyRows(result);
}

function select(site: Site, table: Table, selected: readonly ColumnExpression[]): Table {
  return projected(
    table,
    selected.flatMap((each): readonly ResolvedColumn[] => {
      if (each.name === "*") return table.columns;
      if (!each.name?.endsWith(".*")) return [each.resolve(table)];
      const { type, nullable } = known(byName(site, table, each.name.slice(0, -2)).field);
      return isStruct(type)
        ? type.fields.map((field) =>
            sparkColumn(site, { ...field, nullable: field.nullable || nullable }, table.rows),
          )
        : giveUp();
    }),
  );
}

function withColumns(site: Site, table: Table, pairs: readonly (readonly [Value, Value])[]): Table {
  const added = pairs.map(([name, value]): ResolvedColumn => {
    if (value.kind === "constant") {
      refuse(
        site,
        "a column must be given as a Column",
        "python-error",
        "wrap a value in `lit(...)`, or a name in `col(...)`",
      );
    }
    return { ...columnOf(site, value).resolve(table), label: constant(text(name)), id: undefined };
  });
  const matches = (a: TableColumn, b: TableColumn): boolean => sameName(site, text(a.label), text(b.label));
  if (new Set(added.map(({ label }) => text(label).toLowerCase())).size < added.length) giveUp();
  const kept = table.columns.map((column) => added.find((each) => matches(each, column)) ?? column);
  return projected(table, [...kept, ...added.filter((each) => !kept.includes(each))]);
}

function renamed(site: Site, table: Table, from: Value | undefined, to: Value | undefined): Table {
  const columns = table.columns.map((column) =>
    sameName(site, text(column.label), text(from))
      ? { ...column, label: constant(text(to)), id: {} }
      : column,
  );
  return { ...table, columns };
}

/** A filter or a sort can also use a column that an earlier step dropped, so one that is missing is not an error. */
function reaching<T>(site: Site, resolve: () => T): T | undefined {
  const result = attempt(resolve);
  if (isUnknown(result) && isRefusal(result)) {
    giveUp(
      /has no column/.test(result.cause.message)
        ? unknownAt({ ...site, at: result.cause.at }, result.cause.message)
        : result,
    );
  }
  return isUnknown(result) ? undefined : result;
}

function filter(table: Table, call: CallSite): Table {
  const { condition } = argumentsOf(call, "condition");
  const sql = asString(condition);
  if (sql !== undefined) {
    const [, name] = /^\s*([a-z_]\w*)\s*[=<>!]/i.exec(sql) ?? [];
    if (name && !/^(?:true|false|null)$/i.test(name)) reaching(call, () => byName(call, table, name));
    return whereText(table, sql, "sql");
  }
  const column =
    condition?.kind === "frame" ? undefined : reaching(call, () => columnOf(call, condition).resolve(table));
  return column ? masked(table, truthsOf(call, column)) : anyRows(table);
}

function sort(table: Table, call: CallSite): Table {
  for (const key of spread(call)) reaching(call, () => columnOf(call, key).resolve(table));
  return shuffled(table);
}

function subsetOf(call: CallSite, table: Table, subset: Value | undefined): TableColumn[] {
  return subset
    ? subsetNames(call, subset).map((name) => byName(call, table, text(name)))
    : [...table.columns];
}

function distinct(table: Table, call: CallSite): Table {
  const { subset } = argumentsOf(call, "subset");
  const columns = subset?.kind === "constant" ? giveUp() : subsetOf(call, table, subset);
  // Spark cannot compare maps.
  if (
    JSON.stringify(columns.map(({ field }) => !isUnknown(field) && field?.type)).includes('"map"') &&
    !targetSupports(call, "comparableMaps")
  ) {
    giveUp();
  }
  return shuffled(withoutDuplicates(table, columns, !subset));
}

function union(byNames: boolean): Method {
  return ofTable((table, call) => {
    const { other } = argumentsOf(call, "other");
    const second =
      other?.kind === "frame" && other.library === "spark" ? tableOf(call, other) : giveUp(other);
    if (second.columns.length !== table.columns.length) giveUp();
    // Spark 4 marks an attribute that was selected twice, in its metadata.
    if (new Set(table.columns.map(({ id }) => id ?? {})).size < table.columns.length) giveUp();
    const rows = {
      size: table.rows.size + second.rows.size,
      exact: table.rows.exact && second.rows.exact,
      least: table.rows.least + second.rows.least,
      ordered: false,
    };
    const columns = table.columns.map((column, position) => {
      const partner = known(
        byNames
          ? second.columns.find(({ label }) => text(label) === text(column.label))
          : second.columns[position],
      );
      const [a, b] = [known(column.field), known(partner.field)];
      if (!sameType(a.type, b.type)) giveUp();
      return {
        ...column,
        field: { ...a, nullable: a.nullable === false ? b.nullable : b.nullable === true || a.nullable },
        samples: [...column.samples, ...partner.samples],
      };
    });
    return { ...table, columns, rows };
  });
}

/** `mapInPandas` and `applyInPandas`, which need to know nothing of the frame. */
export function declaredResult(call: CallSite): Frame {
  const type = schemaIn(call, call.args[1] ?? call.keywords.get("schema"));
  python(call).releaseCallbacks(call);
  return isStruct(type) ? makeFrame(call, "spark", "frame", sparkTable(call, type, someRows())) : giveUp();
}

/** `pandas_api` is what Spark 3.2 and later call it, and Koalas adds `to_koalas`. */
function toDistributed(name: string): Method {
  return (frame, call) => {
    const { target } = call.env.run;
    if (!supports(target, "koalasAliases") && name !== "pandas_api") {
      refuse(
        call,
        `a Spark frame has no \`${name}\` on ${target}`,
        "undefined-name",
        "write `pandas_api`, or compile with `--target koalas`",
      );
    }
    if (!supports(target, "newerFrameMethods") && name !== "to_koalas") giveUp();
    return makeFrame(
      call,
      "pandas-on-spark",
      "frame",
      fromSpark(call, tableOf(call, frame), argumentsOf(call, "index_col").index_col),
    );
  };
}

const same = ofTable((table) => table);
const reordered = ofTable(shuffled);
const grouped: Method = (frame, call) => (sort(tableOf(call, frame), call), newObject(call, "GroupedData"));

export const sparkMethods: Record<string, Method> = {
  select: ofTable((table, call) =>
    select(
      call,
      table,
      spread(call).map((each) => columnOf(call, each)),
    ),
  ),
  selectExpr: ofTable((table, call) =>
    select(
      call,
      table,
      spread(call).map((each) => parseSql(call, text(each))),
    ),
  ),
  withColumn: ofTable((table, call) => {
    const { colName, col } = argumentsOf(call, "colName col");
    return withColumns(call, table, [[known(colName), col ?? giveUp()]]);
  }),
  withColumns: ofTable((table, call) => withColumns(call, table, entries(call, call.args[0]))),
  withColumnRenamed: ofTable((table, call) => {
    const { existing, new: name } = argumentsOf(call, "existing new");
    return renamed(call, table, existing, name);
  }),
  withColumnsRenamed: ofTable((table, call) => {
    const pairs = !targetSupports(call, "newerFrameMethods") ? giveUp() : entries(call, call.args[0]);
    // Releases differ in the order that they rename in, and in whether the result may have a name twice.
    const [from = [], to = []] = [0, 1].map((side) => pairs.map((pair) => text(pair[side]).toLowerCase()));
    const result = pairs.reduce((all, [old, name]) => renamed(call, all, old, name), table);
    const names = new Set(result.columns.map(({ label }) => text(label).toLowerCase()));
    return to.some((name) => from.includes(name)) || names.size < result.columns.length ? giveUp() : result;
  }),
  toDF: ofTable((table, call) => {
    if (call.args.length !== table.columns.length) {
      refuse(call, `${call.args.length} names are given, and the frame has ${table.columns.length} columns`);
    }
    return {
      ...table,
      columns: table.columns.map((column, position) => ({
        ...column,
        label: constant(text(call.args[position])),
        id: {},
      })),
    };
  }),
  drop: ofTable((table, call) => {
    const matches = (column: TableColumn, key: Value): boolean => {
      if (key.kind !== "expression") {
        return /`/.test(text(key)) ? giveUp() : sameName(call, text(column.label), text(key));
      }
      return call.args.length > 1 && !targetSupports(call, "newerFrameMethods")
        ? giveUp()
        : column.id === (key.id ?? (key.name ? byName(call, table, key.name).id : undefined) ?? giveUp());
    };
    const columns = attempt(() =>
      table.columns.filter((column) => !call.args.some((key) => matches(column, key))),
    );
    return Array.isArray(columns) && call.keywords.size === 0
      ? { ...table, columns }
      : giveUp(isUnknown(columns) && !isRefusal(columns) && columns);
  }),
  filter: ofTable(filter),
  where: ofTable(filter),
  sort: ofTable(sort),
  orderBy: ofTable(sort),
  sortWithinPartitions: ofTable(sort),
  limit: ofTable((table, call) => {
    const count = attempt(() => whole(argumentsOf(call, "num").num));
    return typeof count === "number"
      ? sliced(shuffled(table), 0, count < 0 ? giveUp() : count)
      : anyRows(table);
  }),
  sample: ofTable((table) => anyRows(table)),
  distinct: ofTable(distinct),
  dropDuplicates: ofTable(distinct),
  drop_duplicates: ofTable(distinct),
  dropna: ofTable((table, call) => {
    const { how, thresh, subset } = argumentsOf(call, "how thresh subset");
    const columns = subsetOf(call, table, subset);
    return thresh
      ? keepRows(table, () => undefined)
      : withoutNulls(table, columns, how && !isNone(how) && text(how) === "all" ? "all" : "any");
  }),
  fillna: ofTable(fillNulls),
  union: union(false),
  unionAll: union(false),
  unionByName: union(true),
  alias: same,
  cache: same,
  persist: same,
  unpersist: same,
  checkpoint: same,
  localCheckpoint: same,
  hint: same,
  coalesce: reordered,
  repartition: reordered,
  repartitionByRange: reordered,
  groupBy: grouped,
  groupby: grouped,
  mapInPandas: (_, call) => declaredResult(call),
  mapInArrow: (_, call) => declaredResult(call),
  transform(frame, call) {
    const [called, ...rest] = call.args;
    return called?.kind === "function"
      ? python(call).invoke(called, { ...call, args: [frame, ...rest] })
      : giveUp();
  },
  toPandas: (frame, call) => makeFrame(call, "pandas", "frame", toPandas(call, tableOf(call, frame))),
  pandas_api: toDistributed("pandas_api"),
  to_koalas: toDistributed("to_koalas"),
  to_pandas_on_spark: toDistributed("to_pandas_on_spark"),
};
