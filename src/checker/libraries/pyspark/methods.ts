/** The methods of a Spark frame. A new one is a row in the table at the end. */
import { supports } from "../../../schema/target.js";
import { isStruct } from "../../../schema/types.js";
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import {
  argumentsOf,
  attempt,
  entries,
  giveUp,
  items,
  known,
  makeFrame,
  type Method,
  oneOrMany,
  orUndefined,
  refuse,
  tableOf,
  text,
  unknownAt,
  whole,
} from "../../domain/modelling.js";
import { newObject } from "../../domain/objects.js";
import type { SparkExpression } from "../../domain/spark-expression.js";
import { someRows, type Table } from "../../domain/table.js";
import { asString, type Frame, isUnknown, type Pairs, type Value } from "../../domain/values.js";
import { columnOrName, fromSql, opaqueExpression, reference } from "../../relational/build.js";
import { fromSpark, toPandas } from "../../relational/conversions.js";
import { applyStep, type Step } from "../../relational/steps.js";
import { sparkTable } from "./create.js";
import { schemaIn } from "./types.js";

function ofTable(change: (table: Table, call: CallSite) => Table): Method {
  return (frame, call) => makeFrame(call, "spark", "frame", change(tableOf(call, frame), call));
}

/** A method that is one step over the frame's relation. */
function step(build: (call: CallSite) => Step): Method {
  return ofTable((table, call) => applyStep(call, table, build(call)));
}

/** The arguments, or the items of the one list among them. */
function spread(call: CallSite): readonly Value[] {
  const [first, second] = call.args;
  return first?.kind === "list" && !second ? items(call, first) : call.args;
}

/** `mapInPandas` and `applyInPandas`, which need to know nothing of the frame. */
export function declaredResult(call: CallSite): Frame {
  const type = schemaIn(call, call.args[1] ?? call.keywords.get("schema"));
  python(call).releaseCallbacks(call);
  return isStruct(type) ? makeFrame(call, "spark", "frame", sparkTable(call, type, someRows())) : giveUp();
}

/** `pandas_api` is what Spark 3.2 and later call it, and Koalas adds `to_koalas`. */
function toPandasOnSpark(name: string): Method {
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

/** The `subset` of a method: one name, or a list or tuple of them. */
function namesIn(site: Site, subset: Value | undefined): string[] | undefined {
  return subset && (subset.kind === "tuple" ? subset.items : oneOrMany(site, subset)).map(text);
}

function withColumns(site: Site, pairs: Pairs): Step {
  const columns = pairs.map(([name, value]): [string, SparkExpression] => {
    if (value.kind === "constant") {
      refuse(
        site,
        "a column must be given as a Column",
        "python-error",
        "wrap a value in `lit(...)`, or a name in `col(...)`",
      );
    }
    return [text(name), columnOrName(site, value)];
  });
  return { kind: "withColumns", columns };
}

/** An argument that we cannot read as a column only decides the rows, and so leaves the schema known. */
function rowsBy(site: Site, build: () => SparkExpression): SparkExpression {
  const node = attempt(build) ?? unknownAt(site, "hint2schema does not model this argument");
  return isUnknown(node) ? opaqueExpression(site, node) : node;
}

const filter = step((call) => {
  const { condition } = argumentsOf(call, "condition");
  const sql = asString(condition);
  return {
    kind: "filter",
    condition: rowsBy(call, () => (sql === undefined ? columnOrName(call, condition) : fromSql(call, sql))),
  };
});

const sort = step((call) => ({
  kind: "sort",
  keys: spread(call).map((key) => rowsBy(call, () => columnOrName(call, key))),
}));

const distinct = step((call) => {
  const { subset } = argumentsOf(call, "subset");
  const names = subset?.kind === "constant" ? giveUp() : namesIn(call, subset);
  return { kind: "distinct", subset: names?.map((name) => reference(call, name)) };
});

function union(byName: boolean): Method {
  return step((call) => {
    const { other } = argumentsOf(call, "other");
    return {
      kind: "union",
      byName,
      other: other?.kind === "frame" && other.library === "spark" ? tableOf(call, other) : giveUp(other),
    };
  });
}

/** Releases differ in the order that they rename in, and in whether the result may have a name twice. */
const withColumnsRenamed = ofTable((table, call) => {
  const pairs = targetSupports(call, "newerFrameMethods") ? entries(call, call.args[0]) : giveUp();
  const names = pairs.map(([from, to]) => [text(from), text(to)] as const);
  const old = new Set(names.map(([from]) => from.toLowerCase()));
  const result = applyStep(call, table, { kind: "rename", names });
  const labels = new Set(result.columns.map(({ label }) => text(label).toLowerCase()));
  return names.some(([, to]) => old.has(to.toLowerCase())) || labels.size < result.columns.length
    ? giveUp()
    : result;
});

const same = ofTable((table) => table);
const reordered = step(() => ({ kind: "sort", keys: [] }));
const grouped: Method = (frame, call) => (sort(frame, call), newObject(call, "GroupedData"));

export const sparkMethods: Record<string, Method> = {
  select: step((call) => ({ kind: "project", items: spread(call).map((each) => columnOrName(call, each)) })),
  selectExpr: step((call) => ({
    kind: "project",
    items: spread(call).map((each) => fromSql(call, text(each))),
  })),
  withColumn: step((call) => {
    const { colName, col } = argumentsOf(call, "colName col");
    return withColumns(call, [[known(colName), col ?? giveUp()]]);
  }),
  withColumns: step((call) => withColumns(call, entries(call, call.args[0]))),
  withColumnRenamed: step((call) => {
    const { existing, new: name } = argumentsOf(call, "existing new");
    return { kind: "rename", names: [[text(existing), text(name)]] };
  }),
  withColumnsRenamed,
  toDF: step((call) => ({ kind: "renameAll", names: call.args.map(text) })),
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
    const count = orUndefined(() => whole(argumentsOf(call, "num").num));
    return count !== undefined && count < 0 ? giveUp() : { kind: "limit", count };
  }),
  sample: step(() => ({ kind: "limit" })),
  distinct,
  dropDuplicates: distinct,
  drop_duplicates: distinct,
  dropna: step((call) => {
    const { how, thresh, subset } = argumentsOf(call, "how thresh subset");
    return {
      kind: "dropNulls",
      how: thresh ? "threshold" : how && text(how) === "all" ? "all" : "any",
      subset: namesIn(call, subset)?.map((name) => reference(call, name)),
    };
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
  pandas_api: toPandasOnSpark("pandas_api"),
  to_koalas: toPandasOnSpark("to_koalas"),
  to_pandas_on_spark: toPandasOnSpark("to_pandas_on_spark"),
};
