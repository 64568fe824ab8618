/** The methods of a Spark frame. A new one is a row in the table at the end. */
import { isStruct } from "../../../schema/types.js";
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import {
  argumentsOf,
  entries,
  giveUp,
  known,
  makeFrame,
  type Method,
  oneOrMany,
  orUndefined,
  refuse,
  tableOf,
  text,
  unknownAt,
  integerOf,
} from "../../domain/modelling.js";
import { newObject } from "../../domain/objects.js";
import type { SparkExpression } from "../../domain/spark-expression.js";
import type { Table } from "../../domain/table.js";
import { asString, constant, type Frame, type Pairs, type Value } from "../../domain/values.js";
import { columnOrName, fromSql, treeOrOpaque } from "../../relational/build.js";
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

const sort = step((call) => ({
  kind: "sort",
  keys: spreadArguments(call).map((key) => rowKey(call, () => columnOrName(call, key))),
}));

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
const reordered = step(() => ({ kind: "sort", keys: [] }));
const grouped: Method = (frame, call) => (sort(frame, call), newObject(call, "GroupedData"));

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
  limit: step((call) => {
    const count = orUndefined(() => integerOf(argumentsOf(call, "num").num));
    return count !== undefined && count < 0 ? giveUp() : { kind: "limit", count };
  }),
  sample: step(() => ({ kind: "limit" })),
  distinct,
  dropDuplicates: distinct,
  drop_duplicates: distinct,
  dropna: step((call) => {
    const { how, thresh, subset } = argumentsOf(call, "how thresh subset");
    const rule = thresh ? "threshold" : how && text(how) === "all" ? "all" : "any";
    return { kind: "dropNulls", how: rule, subset: namesIn(call, subset) };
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
  hint: unchanged,
  coalesce: reordered,
  repartition: reordered,
  repartitionByRange: reordered,
  groupBy: grouped,
  groupby: grouped,
  mapInPandas: (_, call) => declaredResult(call),
  mapInArrow: (_, call) => declaredResult(call),
  transform(frame, call) {
    const [called, ...rest] = call.args;
    if (called?.kind !== "function") return giveUp();
    return python(call).invoke(called, { ...call, args: [frame, ...rest] });
  },
  toPandas: (frame, call) => makeFrame(call, "pandas", "frame", toPandas(call, tableOf(call, frame))),
  pandas_api: toPandasOnSpark("pandas_api"),
  to_koalas: toPandasOnSpark("to_koalas"),
  to_pandas_on_spark: toPandasOnSpark("to_pandas_on_spark"),
};
