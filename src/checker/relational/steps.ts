/** The operations of a Spark frame, each as a step that makes one relation of another. */
import { familyOf, sameType, typesIn } from "../../schema/types.js";
import { type Site, targetSupports } from "../domain/context.js";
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
import { constant, isUnknown, type Unknown, type Value } from "../domain/values.js";
import { pathOf } from "./build.js";
import { unresolved } from "./columns.js";
import { typeOf } from "./conversions.js";
import { fillAll, fillColumns } from "./fill.js";
import { byPath, columnsLike, sameName } from "./names.js";
import { resolveExpression, resolveItem } from "./resolver.js";
import { anyRows, keepRows, masked, shuffled, sliced, withoutDuplicates, withoutNulls } from "./rows.js";

export type Step =
  /** The items of `withColumns` are aliases. Each replaces the column of its name, or is added at the end. */
  | { kind: "project" | "withColumns"; items: readonly SparkExpression[] }
  | { kind: "rename"; names: readonly (readonly [from: string, to: Value])[] }
  | { kind: "renameAll"; names: readonly Value[] }
  /** A plain name drops every column that has it, and is no path. */
  | { kind: "drop"; columns: readonly (string | SparkExpression)[] }
  | { kind: "filter"; condition: SparkExpression }
  | { kind: "sort"; keys: readonly SparkExpression[] }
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
      return projected(table, resolveItems(site, table, step.items));
    case "withColumns":
      return withColumns(site, table, resolveItems(site, table, step.items));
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
      for (const key of step.keys) resolveRowKey(site, table, key.kind === "star" ? giveUp() : key);
      return shuffled(table);
    case "limit":
      return step.count === undefined ? anyRows(table) : sliced(shuffled(table), 0, step.count);
    case "distinct":
      return distinct(table, step.subset?.map(byName));
    case "dropNulls": {
      const columns = step.subset?.map(byName) ?? table.columns;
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

/** Resolves the items of a projection. A column that an expression computes is a new attribute. */
function resolveItems(site: Site, table: Table, items: readonly SparkExpression[]): ResolvedColumn[] {
  const columns: ResolvedColumn[] = [];
  for (const item of items) {
    let found = attempt(() => resolveItem(site.env, table, item));
    if (
      isUnknown(found) &&
      found.cause.subcode === "missing-column" &&
      targetSupports(site, "lateralAliases")
    ) {
      found = resolveItem(site.env, withLateralAliases(site, table, columns), item);
    }
    columns.push(...known(found).map((each) => (each.id ? each : { ...each, id: { at: item.at } })));
  }
  return columns;
}

/** From Spark 3.4 on, an item can use the name that an earlier one was given. We leave the type of that unknown. */
function withLateralAliases(site: Site, table: Table, earlier: readonly TableColumn[]): Table {
  const column = unresolved(table, unknownAt(site, "it uses a column that the same call makes"));
  const aliases = earlier.filter(({ label }) => !isUnknown(label) && !columnsLike(table, text(label))[0]);
  return { ...table, columns: [...table.columns, ...aliases.map(({ label }) => ({ ...column, label }))] };
}

/** A generator, or an expression that we do not know, may change the rows. */
function projected(table: Table, columns: readonly ResolvedColumn[]): Table {
  const keepsRows = !columns.some(({ changesRows, field }) => changesRows ?? isUnknown(field));
  const plain = columns.map(({ label, dtype, field, samples, id, qualifier }) => ({
    label: known(label),
    dtype,
    field,
    samples,
    id,
    qualifier,
  }));
  const result = { ...table, columns: plain };
  return keepsRows ? result : anyRows(result);
}

function withColumns(site: Site, table: Table, added: readonly ResolvedColumn[]): Table {
  const matches = (a: TableColumn, b: TableColumn): boolean => sameName(site, text(a.label), text(b.label));
  if (new Set(added.map(({ label }) => text(label).toLowerCase())).size < added.length) giveUp();
  const kept = table.columns.map((column) => added.find((each) => matches(each, column)) ?? column);
  return projected(table, [...kept, ...added.filter((each) => !kept.includes(each))]);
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
