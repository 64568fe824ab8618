/** A `SELECT`, as the steps that Spark makes of its clauses. */
import type { Sql } from "../../parser/index.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, refuse, unlessRefused } from "../domain/modelling.js";
import { classOf } from "../domain/samples.js";
import type { SparkExpression } from "../domain/spark-expression.js";
import type { Table } from "../domain/table.js";
import { asInteger, isUnknown } from "../domain/values.js";
import { sameName } from "../dtypes/settings.js";
import type { Aggregation } from "./aggregation.js";
import { reference } from "./build.js";
import { columnsLike } from "./names.js";
import { aggregateIn, refuseAggregates } from "./placement.js";
import { nodesIn } from "./plans.js";
import { namedByAnalyser } from "./projection.js";
import { anyRows } from "./rows.js";
import { fromSqlTree, type SqlContext } from "./sql-expressions.js";
import { applyStep } from "./steps.js";
import { hasTimeWindow } from "./times.js";

const isWord = (node: Sql.Expression | Sql.Grouping | undefined, word: string): boolean =>
  node?.kind === "column" &&
  node.path.length === 1 &&
  !node.path[0]?.quoted &&
  node.path[0]?.text.toLowerCase() === word;

/** Whether an expression is the bare word `ALL`, and no column of that name. */
export function meansAll(table: Table, keys: readonly (Sql.Expression | Sql.Grouping)[]): boolean {
  return keys.length === 1 && isWord(keys[0], "all") && columnsLike(table, "all").length === 0;
}

const withoutAlias = (item: SparkExpression): SparkExpression =>
  item.kind === "alias" ? item.operand : item;

/** A key may be the position of an item, or its alias if no column has that name. */
function keyOf(
  site: Site,
  table: Table,
  items: readonly SparkExpression[],
  key: SparkExpression,
): SparkExpression {
  const position =
    key.kind === "literal" && !key.typed && classOf(key.value) === "int" ? asInteger(key.value) : undefined;
  if (position !== undefined) {
    if (items.some(({ kind }) => kind === "star")) giveUp();
    const item = items[Number(position) - 1];
    return item
      ? withoutAlias(item)
      : refuse({ ...site, at: key.at }, `the query has no item at position ${position}`);
  }
  const [name, more] = key.kind === "reference" ? key.path : [];
  if (name === undefined || more !== undefined || columnsLike(table, name).length > 0) return key;
  const item = items.find(
    (each) => each.kind === "alias" && !isUnknown(each.name) && sameName(site, each.name, name),
  );
  // In an open table, the name may yet be that of a column.
  return item && !table.open ? withoutAlias(item) : key;
}

function groupingOf(
  context: SqlContext,
  table: Table,
  items: readonly SparkExpression[],
  groupBy: Sql.GroupBy,
): Pick<Aggregation, "keys" | "sets"> {
  const { site } = context;
  if (meansAll(table, groupBy.keys)) {
    const isOpaque = [...nodesIn(site, items)].some(({ kind }) => kind === "opaque" || kind === "star");
    return {
      keys: isOpaque ? giveUp() : items.filter((item) => !aggregateIn(site, [item])).map(withoutAlias),
    };
  }
  const keys: SparkExpression[] = [];
  const read = (node: Sql.Expression): SparkExpression => {
    keys.push(keyOf(site, table, items, fromSqlTree(context, node)));
    return known(keys.at(-1));
  };
  const setsOf = (grouping: Sql.Grouping): SparkExpression[][] => {
    const sets = grouping.sets.flatMap((set) => (Array.isArray(set) ? [set.map(read)] : setsOf(set)));
    return grouping.kind === "groupingSets" ? sets : [[]];
  };
  const lists = groupBy.keys.map((key) => ("sets" in key ? setsOf(key) : [[read(key)]]));
  if (groupBy.sets) return { keys, sets: [setsOf(groupBy.sets)] };
  return { keys, sets: groupBy.keys.some((key) => "sets" in key) ? lists : undefined };
}

/** A key may use the alias of an earlier item, which we do not follow. */
function grouped(context: SqlContext, input: Table, items: SparkExpression[], groupBy?: Sql.GroupBy): Table {
  const grouping: Pick<Aggregation, "keys" | "sets"> = groupBy
    ? groupingOf(context, input, items, groupBy)
    : { keys: [] };
  // A window of time becomes a column, which the items can use by its name.
  const window = grouping.keys.find((key) => hasTimeWindow(context.site, [key]));
  const byName = window && !hasTimeWindow(context.site, items);
  if (byName && (window.kind !== "alias" || grouping.sets)) giveUp();
  const table = byName ? applyStep(context.site, input, { kind: "withColumns", items: [window] }) : input;
  if (byName && window.kind === "alias") {
    grouping.keys = grouping.keys.with(
      grouping.keys.indexOf(window),
      reference(context.site, known(window.name)),
    );
  }
  const step = (): Table =>
    applyStep(context.site, table, { kind: "aggregate", items, naming: namedByAnalyser, ...grouping });
  const aliases = items.flatMap((item) =>
    item.kind === "alias" && !isUnknown(item.name) ? item.name.toLowerCase() : [],
  );
  const usesAlias = [...nodesIn(context.site, grouping.keys)].some(
    (node) =>
      node.kind === "reference" &&
      aliases.includes(node.path.join().toLowerCase()) &&
      !columnsLike(table, node.path.join())[0],
  );
  return usesAlias ? unlessRefused(step) : step();
}

export function withWindows(context: SqlContext, windows: readonly Sql.NamedWindow[]): SqlContext {
  const window = ({ text }: Sql.Name): Sql.Window | undefined =>
    windows.find(({ name }) => name.text.toLowerCase() === text.toLowerCase())?.window;
  return windows.length > 0
    ? { ...context, window: (name) => window(name) ?? context.window?.(name) }
    : context;
}

export function whereStep(context: SqlContext, table: Table, condition: Sql.Expression): Table {
  const tree = fromSqlTree(context, condition);
  // In a subquery, an aggregate of outer columns belongs to the outer query.
  if (table.outer && aggregateIn(context.site, [tree])) return anyRows(table);
  refuseAggregates(context.site, [tree], "`WHERE`");
  return applyStep(context.site, table, { kind: "filter", condition: tree });
}

/** `HAVING` comes before the windows among the items, and so cannot use their aliases. */
function havingStep(
  site: Site,
  table: Table,
  items: readonly SparkExpression[],
  condition: SparkExpression,
): Table {
  const windowed = items.filter((item) => [...nodesIn(site, [item])].some(({ kind }) => kind === "window"));
  const names = [...nodesIn(site, [condition])].flatMap((node) =>
    node.kind === "reference" ? node.path.join(".").toLowerCase() : [],
  );
  if (
    windowed.some(
      (item) => item.kind === "alias" && !isUnknown(item.name) && names.includes(item.name.toLowerCase()),
    )
  ) {
    giveUp();
  }
  return applyStep(site, table, { kind: "filter", condition });
}

/** Applies the clauses of a `SELECT` to the relation that it reads. */
export function select(around: SqlContext, input: Table, node: Sql.Projection & Sql.SelectClauses): Table {
  const context = withWindows(around, node.windows);
  const { site } = context;
  const { where, groupBy, having, qualify } = node;
  const items = node.items.map((item) => fromSqlTree(context, item));
  let table = where ? whereStep(context, input, where) : input;
  if (groupBy ?? having) table = grouped(context, table, items, groupBy);
  else table = applyStep(site, table, { kind: "project", items, naming: namedByAnalyser });
  if (having) table = havingStep(site, table, items, fromSqlTree(context, having));
  if (qualify) {
    table = anyRows(applyStep(site, table, { kind: "partition", keys: [fromSqlTree(context, qualify)] }));
  }
  // A sort cannot reach behind `DISTINCT`.
  return node.distinct
    ? { ...applyStep(site, table, { kind: "distinct" }), plan: { inputs: [table] } }
    : table;
}
