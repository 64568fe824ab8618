/** The operations of a Spark frame, each as a step that makes one relation of another. */
import { familyOf, sameType, typesIn } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import {
  attempt,
  giveUp,
  isRefusal,
  known,
  refuse,
  text,
  unknownAt,
  unlessRefused,
} from "../domain/modelling.js";
import type { SparkExpression } from "../domain/spark-expression.js";
import { mapColumns, type ResolvedColumn, type Table, type TableColumn } from "../domain/table.js";
import { asInteger, constant, isUnknown, type Unknown, type Value } from "../domain/values.js";
import { sameName } from "../dtypes/settings.js";
import { pathOf } from "./build.js";
import { requireOrder } from "./columns.js";
import { typeOf } from "./conversions.js";
import { fillAll, fillColumns } from "./fill.js";
import { missingColumn } from "./labels.js";
import { byPath } from "./names.js";
import { project, withColumns } from "./projection.js";
import { resolveExpression } from "./resolver.js";
import { anyRows, keepRows, masked, shuffled, sliced, withoutDuplicates, withoutNulls } from "./rows.js";

export type Step =
  /** The items of `withColumns` are aliases. Each replaces the column of its name, or is added at the end. */
  | { kind: "project" | "withColumns"; items: readonly SparkExpression[] }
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
  | { kind: "union"; other: Table; byName: boolean }
  | { kind: "alias"; name: string | Unknown };

export function applyStep(site: Site, table: Table, step: Step): Table {
  const byName = (name: string): ResolvedColumn => byPath(site, table, pathOf(name));
  switch (step.kind) {
    case "project":
      return project(site, table, step.items);
    case "withColumns":
      return withColumns(site, table, step.items);
    case "rename":
      return step.names.reduce(
        (all, [from, to]) => relabelled(site, all, (name) => (sameName(site, name, from) ? to : undefined)),
        table,
      );
    case "renameAll":
      if (step.names.length !== table.columns.length) {
        refuse(
          site,
          `${step.names.length} names are given, and the frame has ${table.columns.length} columns`,
        );
      }
      return relabelled(site, table, (_, position) => step.names[position]);
    case "drop":
      return dropped(site, table, step.columns);
    case "filter": {
      const condition = resolveRowKey(site, table, step.condition);
      if (!condition) return anyRows(table);
      if ((typeOf(condition) ?? "boolean") !== "boolean") {
        giveUp(unknownAt(site, "the condition is not boolean"));
      }
      return masked(table, condition.samples);
    }
    case "sort":
    case "partition":
      for (const key of step.keys) {
        const operand = key.kind === "order" && step.kind === "sort" ? key.operand : key;
        const column = resolveRowKey(site, table, key.kind === "star" ? giveUp() : operand);
        if (column && step.kind === "sort") requireSortKey({ ...site, at: key.at }, table, column);
      }
      return shuffled(table);
    case "limit":
      return step.count === undefined ? anyRows(table) : sliced(shuffled(table), 0, step.count);
    case "distinct":
      return distinct(
        table,
        step.subset?.flatMap((name) => columnsNamed(site, table, name)),
      );
    case "dropNulls": {
      // PySpark passes on the names of all columns, and Spark reads them as paths.
      const columns = (step.subset ?? table.columns.map(({ label }) => text(label))).map(byName);
      if (step.how === "threshold") return keepRows(table, () => undefined);
      return withoutNulls(table, columns, step.how);
    }
    case "fillAll":
      return fillAll(site, table, step.value, step.subset);
    case "fillColumns":
      return fillColumns(site, table, step.values);
    case "union":
      return union(table, step.other, step.byName);
    case "alias":
      return mapColumns(table, (column) => ({ ...column, qualifier: step.name }));
  }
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

/** A filter or a sort can also use a column that an earlier step dropped, so one that is missing is not an error. */
function resolveRowKey(site: Site, table: Table, node: SparkExpression): ResolvedColumn | undefined {
  const result = attempt(() => resolveExpression(site.env, table, node));
  if (!isUnknown(result)) return result;
  const { subcode, message, at } = result.cause;
  if (subcode === "missing-column") giveUp(unknownAt({ ...site, at }, message));
  return isRefusal(result) ? giveUp(result) : undefined;
}

/** An integer literal stands for the column at that position. */
function requireSortKey(site: Site, table: Table, key: ResolvedColumn): void {
  const position = typeOf(key) === "integer" ? asInteger(key.literal) : undefined;
  requireOrder(site, position === undefined ? key : known(table.columns[Number(position) - 1]));
}

/** The name is no path here. */
function columnsNamed(site: Site, table: Table, name: string): TableColumn[] {
  const names = table.columns.map(({ label }) => text(label));
  const found = table.columns.filter(({ label }) => sameName(site, text(label), name));
  return found.length > 0 ? found : missingColumn(site, JSON.stringify(name), names);
}

function distinct(table: Table, subset: readonly TableColumn[] | undefined): Table {
  const columns = subset ?? table.columns;
  const families = columns.flatMap((each) => typesIn(typeOf(each) ?? "void").map(familyOf));
  if (families.includes("map")) giveUp();
  return shuffled(withoutDuplicates(table, columns, !subset));
}

function union(table: Table, second: Table, byNames: boolean): Table {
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
    const isNamesake = ({ label }: TableColumn): boolean => text(label) === text(column.label);
    const partner = known(byNames ? second.columns.find(isNamesake) : second.columns[position]);
    const [a, b] = [known(column.field), known(partner.field)];
    if (!sameType(a.type, b.type)) giveUp();
    const nullable = a.nullable === false ? b.nullable : b.nullable === true || a.nullable;
    return { ...column, field: { ...a, nullable }, samples: [...column.samples, ...partner.samples] };
  });
  return { ...table, columns, rows };
}
