/** The methods of a Spark frame that keep its columns, and choose or order its rows. */
import { newList } from "../../domain/collections.js";
import { type CallSite, type Site, targetSupports } from "../../domain/context.js";
import {
  argumentsOf,
  entries,
  flag,
  giveUp,
  integerOf,
  items,
  known,
  refuse,
  text,
} from "../../domain/modelling.js";
import { classOf } from "../../domain/samples.js";
import type { SparkExpression } from "../../domain/spark-expression.js";
import { asNumber, asString, integer, isUnknown, none, type Value } from "../../domain/values.js";
import { columnOrLiteral, columnOrName, treeOrOpaque } from "../../relational/build.js";
import { anyRows } from "../../relational/rows.js";
import { fromSql } from "../../relational/sql-expressions.js";
import { applyStep } from "../../relational/steps.js";
import { spreadArguments } from "./functions.js";
import { namesIn, ofTable, type SparkMethod, step } from "./relations.js";
import { sessionContext } from "./views.js";

/** An argument of a filter or a sort only decides the rows, so one that we cannot read leaves the schema known. */
function rowKey(site: Site, build: () => SparkExpression): SparkExpression {
  return treeOrOpaque(site, "hint2schema does not model this argument", build);
}

const filter = step((call) => {
  const { condition } = argumentsOf(call, "condition");
  const sql = asString(condition);
  const tree = rowKey(call, () =>
    sql === undefined
      ? columnOrName(call, condition)
      : fromSql(call, sql, sessionContext(call, known(condition))),
  );
  return { kind: "filter", condition: tree };
});

/** Reads the keys of a sort or a partitioning. An integer is the position of a column, with a minus for descending. */
function rowKeys(call: CallSite, keys: readonly Value[]): SparkExpression[] {
  return keys.map((key) => {
    if (key.kind !== "constant" || asString(key) !== undefined) {
      return rowKey(call, () => columnOrName(call, key));
    }
    const position = targetSupports(call, "columnOrdinals") ? Math.abs(integerOf(key)) : giveUp();
    return columnOrLiteral(call, position < 2 ** 31 ? integer(position) : giveUp());
  });
}

const sort = ofTable((table, call) => {
  const given = spreadArguments(call);
  // PySpark turns a position into a name, which it then reads as a path.
  const hasPaths = table.columns.some(({ label }) => /[.`]/.test(asString(label) ?? ""));
  if (given.length === 0 || (hasPaths && given.some((key) => classOf(key) === "int"))) giveUp();
  return applyStep(call, table, { kind: "sort", keys: rowKeys(call, given) });
});

/** Reads a number of rows or partitions. One that source does not tell is taken to be in order. */
function countOf(site: Site, value: Value | undefined, least: number): number | undefined {
  if (value?.kind !== "constant") return value ? undefined : giveUp();
  const count = integerOf(value);
  if (count < least || count >= 2 ** 31) refuse(site, `the number has to be from ${least} to ${2 ** 31 - 1}`);
  return count;
}

function repartition(kind: "partition" | "sort"): SparkMethod {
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

const unchanged = ofTable((table) => table);

const anyPart = step(() => ({ kind: "limit" }));

export const rowMethods: Record<string, SparkMethod> = {
  filter,
  where: filter,
  sort,
  orderBy: sort,
  sortWithinPartitions: sort,
  limit: step((call) => ({ kind: "limit", count: countOf(call, argumentsOf(call, "num").num, 0) })),
  offset: (frame, call) => (countOf(call, argumentsOf(call, "num").num, 0), anyPart(frame, call)),
  sample,
  sampleBy: ofTable((table, call) => {
    const { col, fractions, seed } = argumentsOf(call, "col fractions seed");
    const shares = isUnknown(fractions) ? [] : entries(call, fractions).map(([, share]) => share);
    const isShare = (share: Value): boolean =>
      share.kind !== "constant" || Math.abs(Number(asNumber(share)) - 0.5) <= 0.5;
    if (!shares.every(isShare) || (seed?.kind === "constant" && classOf(seed) !== "int")) giveUp();
    const keys = [columnOrName(call, col)];
    return anyRows(applyStep(call, table, { kind: "partition", keys }));
  }),
  randomSplit(frame, call) {
    const weights = items(call, argumentsOf(call, "weights seed").weights);
    return newList(
      call.env.run.heap,
      weights.map(() => anyPart(frame, call)),
    );
  },
  distinct,
  dropDuplicates: distinct,
  drop_duplicates: distinct,
  dropDuplicatesWithinWatermark: distinct,
  dropna: step((call) => {
    const { how, thresh, subset } = argumentsOf(call, "how thresh subset");
    const rule = how ? text(how) : "any";
    if (rule !== "any" && rule !== "all") refuse(call, '`how` has to be "any" or "all"');
    if (thresh) countOf(call, thresh, -(2 ** 31));
    return { kind: "dropNulls", how: thresh ? "threshold" : rule, subset: namesIn(call, subset) };
  }),
  cache: unchanged,
  observe: unchanged,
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
};
