/** The methods of a Spark frame. A new one is a row in the table at the end. */
import { isStruct } from "../../../schema/types.js";
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import {
  argumentsOf,
  entries,
  flag,
  giveUp,
  integerOf,
  known,
  makeFrame,
  type Method,
  oneOrMany,
  refuse,
  tableOf,
  text,
  unknownAt,
} from "../../domain/modelling.js";
import { newObject } from "../../domain/objects.js";
import { classOf } from "../../domain/samples.js";
import type { SparkExpression } from "../../domain/spark-expression.js";
import type { Table } from "../../domain/table.js";
import {
  asNumber,
  asString,
  constant,
  type Frame,
  integer,
  isUnknown,
  none,
  type Pairs,
  type Value,
} from "../../domain/values.js";
import { columnOrLiteral, columnOrName, treeOrOpaque } from "../../relational/build.js";
import { fromSql } from "../../relational/sql-expressions.js";
import { fromSpark, toPandas } from "../../relational/conversions.js";
import { applyStep, type Step } from "../../relational/steps.js";
import { sparkFrame, sparkTable } from "./create.js";
import { spreadArguments } from "./functions.js";
import { schemaIn } from "./types.js";

function ofTable(change: (table: Table, call: CallSite) => Table): Method {
  return (frame, call) => sparkFrame(call, change(tableOf(call, frame), call));
}

/** Makes a method that is one step over the frame's relation. */
function step(build: (call: CallSite) => Step): Method {
  return ofTable((table, call) => applyStep(call, table, build(call)));
}

/** `mapInPandas` and `applyInPandas` declare their result, which needs nothing of the frame. */
export function declaredResult(call: CallSite): Frame {
  const type = schemaIn(call, call.args[1] ?? call.keywords.get("schema"));
  python(call).releaseCallbacks(call);
  return isStruct(type) ? sparkFrame(call, sparkTable(call, type)) : giveUp();
}

/** `pandas_api` is what Spark 3.2 and later call it, and Koalas adds `to_koalas`. */
function toPandasOnSpark(name: string): Method {
  return (frame, call) => {
    const { target } = call.env.run;
    if (!targetSupports(call, "koalasAliases") && name !== "pandas_api") {
      const help = "write `pandas_api`, or compile with `--target koalas`";
      refuse(call, `a Spark frame has no \`${name}\` on ${target}`, "undefined-name", help);
    }
    if (!targetSupports(call, "newerFrameMethods") && name !== "to_koalas") giveUp();
    const table = fromSpark(call, tableOf(call, frame), argumentsOf(call, "index_col").index_col);
    return makeFrame(call, "pandas-on-spark", "frame", table);
  };
}

/** Reads the `subset` of a method: one name, or a list or tuple of them. */
function namesIn(site: Site, subset: Value | undefined): string[] | undefined {
  return subset && (subset.kind === "tuple" ? subset.items : oneOrMany(site, subset)).map(text);
}

function withColumns(site: Site, pairs: Pairs): Step {
  const aliases = pairs.map(([name, value]): SparkExpression => {
    if (value.kind === "constant") {
      const help = "wrap a value in `lit(...)`, or a name in `col(...)`";
      refuse(site, "a column must be given as a Column", "python-error", help);
    }
    const [label, operand] = [text(name), columnOrName(site, value)];
    return { kind: "alias", at: operand.at, name: label, operand };
  });
  return { kind: "withColumns", items: aliases };
}

/** An argument of a filter or a sort only decides the rows, so one that we cannot read leaves the schema known. */
function rowKey(site: Site, build: () => SparkExpression): SparkExpression {
  return treeOrOpaque(site, "hint2schema does not model this argument", build);
}

const filter = step((call) => {
  const { condition } = argumentsOf(call, "condition");
  const sql = asString(condition);
  const tree = rowKey(call, () => (sql === undefined ? columnOrName(call, condition) : fromSql(call, sql)));
  return { kind: "filter", condition: tree };
});

/** Reads the keys of a sort or a partitioning. An integer is the position of a column, with a minus for descending. */
function rowKeys(call: CallSite, keys: readonly Value[]): SparkExpression[] {
  return keys.map((key) => {
    if (key.kind !== "constant" || asString(key) !== undefined)
      return rowKey(call, () => columnOrName(call, key));
    const position = targetSupports(call, "columnOrdinals") ? Math.abs(integerOf(key)) : giveUp();
    return columnOrLiteral(call, position < 2 ** 31 ? integer(position) : giveUp());
  });
}

const sort = step((call) => {
  const keys = rowKeys(call, spreadArguments(call));
  return keys.length > 0 ? { kind: "sort", keys } : giveUp();
});

/** Reads a number of rows or partitions. One that source does not tell is taken to be in order. */
function countOf(site: Site, value: Value | undefined, least: number): number | undefined {
  if (value?.kind !== "constant") return value ? undefined : giveUp();
  const count = integerOf(value);
  if (count < least || count >= 2 ** 31) refuse(site, `the number has to be from ${least} to ${2 ** 31 - 1}`);
  return count;
}

function repartition(kind: "partition" | "sort"): Method {
  return step((call) => {
    const [first = call.keywords.get("numPartitions"), ...rest] = call.args;
    const isKey = first?.kind === "expression" || asString(first) !== undefined;
    if (!isKey) countOf(call, first, 1);
    const keys = isKey ? call.args : spreadArguments({ ...call, args: rest });
    const isRefused = kind === "sort" ? keys.length === 0 : keys.some((key) => classOf(key) === "int");
    return isRefused ? giveUp() : { kind, keys: rowKeys(call, keys) };
  });
}

/** The first argument may be the fraction, or else says whether rows can repeat. */
const sample = step((call) => {
  const args = classOf(call.args[0] ?? none) === "float" ? [none, ...call.args] : call.args;
  const { withReplacement, fraction } = argumentsOf({ ...call, args }, "withReplacement fraction seed");
  if (withReplacement?.kind === "constant" && classOf(withReplacement) !== "bool") giveUp();
  if (isUnknown(withReplacement) || (fraction && fraction.kind !== "constant")) return { kind: "limit" };
  const share = classOf(fraction ?? none) === "float" ? Number(asNumber(fraction)) : NaN;
  return share >= 0 && (share <= 1 || flag(call, withReplacement)) ? { kind: "limit" } : giveUp();
});

const distinct = step((call) => {
  const { subset } = argumentsOf(call, "subset");
  return { kind: "distinct", subset: subset?.kind === "constant" ? giveUp() : namesIn(call, subset) };
});

function union(byName: boolean): Method {
  return step((call) => {
    const { other } = argumentsOf(call, "other");
    if (other?.kind !== "frame" || other.library !== "spark") return giveUp(other);
    return { kind: "union", byName, other: tableOf(call, other) };
  });
}

/** Releases differ in the order that they rename in, and in whether the result may have a name twice. */
const withColumnsRenamed = ofTable((table, call) => {
  const pairs = targetSupports(call, "newerFrameMethods") ? entries(call, call.args[0]) : giveUp();
  const names = pairs.map(([from, to]) => [text(from), constant(text(to))] as const);
  const old = new Set(names.map(([from]) => from.toLowerCase()));
  const result = applyStep(call, table, { kind: "rename", names });
  const labels = new Set(result.columns.map(({ label }) => text(label).toLowerCase()));
  const isChained = names.some(([, to]) => old.has(text(to).toLowerCase()));
  return isChained || labels.size < result.columns.length ? giveUp() : result;
});

function projection(read: (site: Site, item: Value) => SparkExpression): Method {
  return step((call) => ({ kind: "project", items: spreadArguments(call).map((each) => read(call, each)) }));
}

const unchanged = ofTable((table) => table);
const partitioned = step((call) => ({ kind: "partition", keys: rowKeys(call, spreadArguments(call)) }));
const grouped: Method = (frame, call) => (partitioned(frame, call), newObject(call, "GroupedData"));

export const sparkMethods: Record<string, Method> = {
  select: projection(columnOrName),
  selectExpr: projection((site, sql) => fromSql(site, text(sql))),
  withColumn: step((call) => {
    const { colName, col } = argumentsOf(call, "colName col");
    return withColumns(call, [[known(colName), col ?? giveUp()]]);
  }),
  withColumns: step((call) => withColumns(call, entries(call, call.args[0]))),
  withColumnRenamed: step((call) => {
    const { existing, new: name } = argumentsOf(call, "existing new");
    return { kind: "rename", names: [[text(existing), name ?? giveUp()]] };
  }),
  withColumnsRenamed,
  toDF: step((call) => ({ kind: "renameAll", names: call.args })),
  drop: step((call) => {
    const takesColumns = call.args.length === 1 || targetSupports(call, "newerFrameMethods");
    const columns = call.args.map((key) =>
      key.kind !== "expression" ? text(key) : takesColumns ? key.tree : giveUp(),
    );
    return call.keywords.size === 0 ? { kind: "drop", columns } : giveUp();
  }),
  filter,
  where: filter,
  sort,
  orderBy: sort,
  sortWithinPartitions: sort,
  limit: step((call) => ({ kind: "limit", count: countOf(call, argumentsOf(call, "num").num, 0) })),
  sample,
  distinct,
  dropDuplicates: distinct,
  drop_duplicates: distinct,
  dropna: step((call) => {
    const { how, thresh, subset } = argumentsOf(call, "how thresh subset");
    const rule = how ? text(how) : "any";
    if (rule !== "any" && rule !== "all") refuse(call, '`how` has to be "any" or "all"');
    if (thresh) countOf(call, thresh, -(2 ** 31));
    return { kind: "dropNulls", how: thresh ? "threshold" : rule, subset: namesIn(call, subset) };
  }),
  fillna: step((call) => {
    const { value, subset } = argumentsOf(call, "value subset");
    if (value?.kind === "constant") return { kind: "fillAll", value, subset: namesIn(call, subset) };
    const pairs = value?.kind === "dict" ? entries(call, value) : giveUp(value);
    return { kind: "fillColumns", values: pairs.map(([name, each]) => [text(name), each]) };
  }),
  union: union(false),
  unionAll: union(false),
  unionByName: union(true),
  alias: step((call) => {
    const name = asString(argumentsOf(call, "alias").alias);
    return { kind: "alias", name: name ?? unknownAt(call, "the alias of the frame is unknown") };
  }),
  cache: unchanged,
  persist: unchanged,
  unpersist: unchanged,
  checkpoint: unchanged,
  localCheckpoint: unchanged,
  hint: ofTable((table, { args: [name] }) =>
    !name || isUnknown(name) || classOf(name) === "str" ? table : giveUp(),
  ),
  coalesce: step((call) => {
    countOf(call, argumentsOf(call, "numPartitions").numPartitions, 1);
    return { kind: "partition", keys: [] };
  }),
  repartition: repartition("partition"),
  repartitionByRange: repartition("sort"),
  groupBy: grouped,
  groupby: grouped,
  mapInPandas: (_, call) => declaredResult(call),
  mapInArrow: (_, call) => declaredResult(call),
  transform(frame, call) {
    const [called, ...rest] = call.args;
    if (called?.kind !== "function") return giveUp();
    return python(call).invoke(called, { ...call, args: [frame, ...rest] });
  },
  toPandas(frame, call) {
    const table = tableOf(call, frame);
    // PySpark looks the columns up by name, without quoting their backticks.
    if (table.columns.some(({ label }) => text(label).includes("`"))) giveUp();
    return makeFrame(call, "pandas", "frame", toPandas(call, table));
  },
  pandas_api: toPandasOnSpark("pandas_api"),
  to_koalas: toPandasOnSpark("to_koalas"),
  to_pandas_on_spark: toPandasOnSpark("to_pandas_on_spark"),
};
