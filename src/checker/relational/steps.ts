/** The operations of a Spark frame, each as a step that makes one relation of another. */
import type { Site } from "../domain/context.js";
import { giveUp, known, refuse, text, unknownAt, unlessRefused } from "../domain/modelling.js";
import type { SparkExpression } from "../domain/spark-expression.js";
import { mapColumns, type ResolvedColumn, type Table, type TableColumn } from "../domain/table.js";
import { constant, isUnknown, type Pairs, type Unknown, type Value } from "../domain/values.js";
import { requireUsualAnalysis, sameName } from "../dtypes/settings.js";
import { aggregate, type Aggregation } from "./aggregation.js";
import { pathOf } from "./build.js";
import { requireComparable, unresolved } from "./columns.js";
import { fillAll, fillColumns, replaceValues } from "./fill.js";
import { generatorIn } from "./generators.js";
import { type Join, join } from "./joins.js";
import { missingColumn } from "./labels.js";
import { byPath } from "./names.js";
import { aggregateIn, refuseGroupingFunctions, requireWindows } from "./placement.js";
import { nodesIn } from "./plans.js";
import { project, type Projection, withColumns } from "./projection.js";
import { type Pivot, pivot, type Unpivot, unpivot } from "./reshaping.js";
import { resolveExpression } from "./resolver.js";
import { filtered, requireKeys } from "./row-keys.js";
import { anyRows, shuffled, sliced, withoutDuplicates, withoutNulls } from "./rows.js";
import { combine, type SetOperation } from "./set-operations.js";

export type Step =
  | ({ kind: "project" } & Projection)
  /** The items are aliases. Each replaces the column of its name, or is added at the end. */
  | { kind: "withColumns"; items: readonly SparkExpression[] }
  | { kind: "rename"; names: readonly (readonly [from: string, to: Value])[] }
  | { kind: "renameAll"; names: readonly Value[] }
  /** A plain name drops every column that has it, and is no path. */
  | { kind: "drop"; columns: readonly (string | SparkExpression)[] }
  | { kind: "filter"; condition: SparkExpression }
  | { kind: "sort" | "partition"; keys: readonly SparkExpression[] }
  /** Without a count, a limit keeps any number of the rows, as `sample` does. */
  | { kind: "limit"; count?: number }
  /** Without a `subset`, `distinct` and `dropNulls` look at all columns. */
  | { kind: "distinct"; subset?: readonly string[] }
  | { kind: "dropNulls"; how: "any" | "all" | "threshold"; subset?: readonly string[] }
  | { kind: "fillAll"; value: Value; subset?: readonly string[] }
  | { kind: "fillColumns"; values: readonly (readonly [name: string, value: Value])[] }
  | { kind: "replace"; pairs: Pairs; subset?: readonly string[] }
  | { kind: "alias"; name: string | Unknown }
  | ({ kind: "aggregate" } & Aggregation)
  | ({ kind: "pivot" } & Pivot)
  | ({ kind: "unpivot" } & Unpivot)
  | ({ kind: "join" } & Join)
  | ({ kind: "combine" } & SetOperation);

/** Applies a step, and notes in the result's plan what a later step can still reach. */
export function applyStep(site: Site, table: Table, written: Step): Table {
  requireUsualAnalysis(site);
  const isGlobal = written.kind === "project" && aggregateIn(site, written.items);
  const step: Step = isGlobal ? { ...written, kind: "aggregate", keys: [] } : written;
  if ("items" in step) requireWindows(site, step.items);
  if ("items" in step && !(step.kind === "aggregate" && step.sets)) refuseGroupingFunctions(site, step.items);
  requireNoFrameNumbers(site, step);
  const result = relationAfter(site, table, step);
  if (step.kind === "join" || step.kind === "aggregate") return result;
  const inputs = step.kind === "combine" ? [table, step.other] : [table];
  const isTransparent = !/^(?:alias|pivot|unpivot|combine)$/.test(step.kind);
  const hidden = isTransparent && step.kind !== "distinct" ? table.plan?.hidden : undefined;
  return { ...result, plan: { inputs, isTransparent, hidden } };
}

/**
 * `struct(frame.a)` has the number of its frame in the metadata of its field. Spark clears that only from a step that
 * it takes whole, and not from one that it splits up, as it does for a window or a generator.
 */
function requireNoFrameNumbers(site: Site, step: Step): void {
  const expressions =
    "items" in step ? step.items : step.kind === "pivot" ? [...(step.keys ?? []), ...step.aggregates] : [];
  const nodes = [...nodesIn(site, expressions)];
  const isSplit =
    step.kind === "pivot" ||
    (step.kind === "aggregate" && step.sets) ||
    nodes.some((node) => node.kind === "window" || generatorIn(node));
  const hasBoundField = (node: SparkExpression): boolean =>
    node.kind === "call" &&
    node.name.endsWith("struct") &&
    node.args.some((each) => each.kind === "attribute" && each.frame);
  if (isSplit && nodes.some(hasBoundField)) {
    giveUp(
      unknownAt(
        site,
        'Spark keeps a number that differs from run to run in this struct: write `col("name")` for its fields',
      ),
    );
  }
}

function relationAfter(site: Site, table: Table, step: Step): Table {
  const byName = (name: string): ResolvedColumn => byPath(site, table, pathOf(name));
  switch (step.kind) {
    case "project":
      return project(site, table, step);
    case "withColumns":
      // An aggregate makes the whole frame one group, which refuses any column that is kept.
      if (aggregateIn(site, step.items)) {
        aggregate(site, table, { keys: [], items: [{ kind: "star", at: site.at, path: [] }] });
      }
      return aggregateIn(site, step.items) ? giveUp() : withColumns(site, table, step.items);
    case "rename":
      return step.names.reduce(
        (all, [from, to]) => relabelled(site, all, (name) => (sameName(site, name, from) ? to : undefined)),
        table,
      );
    case "renameAll":
      return renamedAll(site, table, step.names);
    case "drop":
      return dropped(site, table, step.columns);
    case "filter":
      return filtered(site, table, step.condition);
    case "sort":
    case "partition":
      requireKeys(site, table, step.keys, step.kind === "sort");
      return shuffled(table);
    case "limit":
      return step.count === undefined ? anyRows(table) : sliced(shuffled(table), 0, step.count);
    case "distinct": {
      const columns = step.subset?.flatMap((name) => columnsNamed(site, table, name)) ?? table.columns;
      requireComparable(columns);
      return shuffled(table.open ? anyRows(table) : withoutDuplicates(table, columns, !step.subset));
    }
    case "dropNulls": {
      // PySpark passes on the names of all columns, and Spark reads them as paths.
      const columns = (step.subset ?? table.columns.map(({ label }) => text(label))).map(byName);
      return step.how === "threshold" || table.open ? anyRows(table) : withoutNulls(table, columns, step.how);
    }
    case "fillAll":
      return fillAll(site, table, step.value, step.subset);
    case "fillColumns":
      return fillColumns(site, table, step.values);
    case "replace":
      return replaceValues(site, table, step.pairs, step.subset);
    case "alias": {
      const open = table.open && { ...table.open, qualifiers: isUnknown(step.name) ? [] : [step.name] };
      return { ...mapColumns(table, (column) => ({ ...column, qualifier: step.name })), open };
    }
    case "aggregate":
      return aggregate(site, table, step);
    case "pivot":
      return pivot(site, table, step);
    case "unpivot":
      return unpivot(site, table, step);
    case "join":
      return join(site, table, step);
    case "combine":
      return combine(site, table, step);
  }
}

/** The names of an open table's columns are then known, though not which is which. */
function renamedAll(site: Site, table: Table, names: readonly Value[]): Table {
  const { open, columns } = table;
  if (!open && names.length !== columns.length) {
    refuse(site, `${names.length} names are given, and the frame has ${columns.length} columns`);
  }
  const closed = open
    ? {
        ...table,
        open: undefined,
        columns: names.map((label) => ({ ...unresolved(table, open.reason), label })),
      }
    : table;
  return relabelled(site, closed, (_, position) => names[position]);
}

/** `rename` returns undefined for a column that keeps its name. */
function relabelled(
  site: Site,
  table: Table,
  rename: (name: string, at: number) => Value | undefined,
): Table {
  const columns = table.columns.map((column, position) => {
    const name = rename(text(column.label), position);
    if (!name) return column;
    return { ...column, label: constant(text(name)), id: { at: site.at }, qualifier: undefined };
  });
  return { ...table, columns };
}

function dropped(site: Site, table: Table, keys: readonly (string | SparkExpression)[]): Table {
  const matches = ({ label, id }: TableColumn, key: string | SparkExpression): boolean => {
    if (typeof key === "string") return key.includes("`") ? giveUp() : sameName(site, text(label), key);
    if (key.kind === "attribute" && key.path.length === 1) return id === key.id;
    return key.kind === "reference" ? id === known(resolveExpression(site.env, table, key).id) : giveUp();
  };
  const isKept = (column: TableColumn): boolean => !keys.some((key) => matches(column, key));
  // Spark ignores a Column that it cannot find.
  return { ...table, columns: unlessRefused(() => table.columns.filter(isKept)) };
}

/** The name is no path here. */
function columnsNamed(site: Site, table: Table, name: string): TableColumn[] {
  const names = table.columns.map(({ label }) => text(label));
  const found = table.columns.filter(({ label }) => sameName(site, text(label), name));
  return found.length > 0 || table.open ? found : missingColumn(site, JSON.stringify(name), names);
}
