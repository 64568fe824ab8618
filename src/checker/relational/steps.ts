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
import { fillAll, fillColumns } from "./fill.js";
import { sameName } from "./names.js";
import { resolveExpression, resolveItem } from "./resolver.js";
import { anyRows, keepRows, masked, shuffled, sliced, withoutDuplicates, withoutNulls } from "./rows.js";

export type Step =
  | { kind: "project"; items: readonly SparkExpression[] }
  | { kind: "withColumns"; columns: readonly (readonly [name: string, value: SparkExpression])[] }
  | { kind: "rename"; names: readonly (readonly [from: string, to: string])[] }
  | { kind: "renameAll"; names: readonly string[] }
  /** A plain name drops every column that has it, and is no path. */
  | { kind: "drop"; columns: readonly (string | SparkExpression)[] }
  | { kind: "filter"; condition: SparkExpression }
  | { kind: "sort"; keys: readonly SparkExpression[] }
  /** Without a count, it keeps any number of the rows, as a sample does. */
  | { kind: "limit"; count?: number }
  /** In these two, no `subset` means all columns. */
  | { kind: "distinct"; subset?: readonly SparkExpression[] }
  | { kind: "dropNulls"; how: "any" | "all" | "threshold"; subset?: readonly SparkExpression[] }
  | { kind: "fillAll"; value: Value; subset?: readonly string[] }
  | { kind: "fillColumns"; values: readonly (readonly [name: string, value: Value])[] }
  | { kind: "union"; other: Table; byName: boolean }
  | { kind: "alias"; name: string | Unknown };

export function applyStep(site: Site, table: Table, step: Step): Table {
  const resolve = (node: SparkExpression): ResolvedColumn => resolveExpression(site.env, table, node);
  switch (step.kind) {
    case "project":
      return projected(
        table,
        step.items.flatMap((item) =>
          resolveItem(site.env, table, item).map((each) => identified(each, item)),
        ),
      );
    case "withColumns":
      return withColumns(
        site,
        table,
        step.columns.map(([name, operand]) =>
          identified(resolve({ kind: "alias", at: site.at, operand, name }), operand),
        ),
      );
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
      const condition = reaching(site, table, step.condition);
      return condition ? masked(table, truthsOf(site, condition)) : anyRows(table);
    }
    case "sort":
      for (const key of step.keys) reaching(site, table, key);
      return shuffled(table);
    case "limit":
      return step.count === undefined ? anyRows(table) : sliced(shuffled(table), 0, step.count);
    case "distinct":
      return distinct(site, table, step.subset?.map(resolve));
    case "dropNulls": {
      const columns = step.subset?.map(resolve) ?? table.columns;
      return step.how === "threshold"
        ? keepRows(table, () => undefined)
        : withoutNulls(table, columns, step.how);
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

/** A column that an expression computes is a new attribute. */
function identified(column: ResolvedColumn, { at }: SparkExpression): ResolvedColumn {
  return column.id ? column : { ...column, id: { at } };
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

/** `rename` gives undefined for a column that stays as it is. */
function relabelled(
  { at }: Site,
  table: Table,
  rename: (name: string, position: number) => string | undefined,
): Table {
  const columns = table.columns.map((column, position) => {
    const name = rename(text(column.label), position);
    return name === undefined
      ? column
      : { ...column, label: constant(name), id: { at }, qualifier: undefined };
  });
  return { ...table, columns };
}

function dropped(site: Site, table: Table, keys: readonly (string | SparkExpression)[]): Table {
  const matches = (column: TableColumn, key: string | SparkExpression): boolean => {
    if (typeof key === "string")
      return key.includes("`") ? giveUp() : sameName(site, text(column.label), key);
    if (key.kind === "attribute" && key.path.length === 1) return column.id === key.id;
    return (
      column.id === known(key.kind === "reference" ? resolveExpression(site.env, table, key).id : undefined)
    );
  };
  // Spark lets a Column pass that it cannot find.
  const columns = unlessRefused(() =>
    table.columns.filter((column) => !keys.some((key) => matches(column, key))),
  );
  return { ...table, columns };
}

/** A filter or a sort can also use a column that an earlier step dropped, so one that is missing is not an error. */
function reaching(site: Site, table: Table, node: SparkExpression): ResolvedColumn | undefined {
  const result = attempt(() => resolveExpression(site.env, table, node));
  if (!isUnknown(result)) return result;
  const { subcode, message, at } = result.cause;
  if (subcode === "missing-column") giveUp(unknownAt({ ...site, at }, message));
  return isRefusal(result) ? giveUp(result) : undefined;
}

function truthsOf(site: Site, { field, samples }: ResolvedColumn): readonly Value[] {
  if (field && !isUnknown(field) && field.type !== "boolean")
    giveUp(unknownAt(site, "the condition is not boolean"));
  return samples;
}

function distinct(site: Site, table: Table, subset: readonly TableColumn[] | undefined): Table {
  const columns = subset ?? table.columns;
  const hasMap = ({ field }: TableColumn): boolean =>
    field !== undefined && !isUnknown(field) && typesIn(field.type).some((type) => familyOf(type) === "map");
  if (columns.some(hasMap) && !targetSupports(site, "comparableMaps")) giveUp();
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
}
