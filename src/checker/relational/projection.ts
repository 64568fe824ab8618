/** `select` and `withColumns`: the columns that a list of expressions makes of a relation. */
import { type Site, targetSupports } from "../domain/context.js";
import { attempt, giveUp, known, partOrUnknown, text, unknownAt } from "../domain/modelling.js";
import type { SparkExpression } from "../domain/spark-expression.js";
import type { Table, TableColumn } from "../domain/table.js";
import { constant, isUnknown } from "../domain/values.js";
import { sameName } from "../dtypes/settings.js";
import { unresolved } from "./columns.js";
import { sparkColumn } from "./conversions.js";
import { generatorIn, generatorNamed } from "./generators.js";
import { columnsLike, starColumns } from "./names.js";
import { named } from "./naming.js";
import { resolverFor } from "./resolver.js";
import { anyRows } from "./rows.js";

function resolveItem({ env }: Site, table: Table, item: SparkExpression): readonly TableColumn[] {
  const site = { env, at: item.at };
  const resolve = resolverFor(env, table);
  if (item.kind === "star") return starColumns(site, table, item.path);
  const generator = generatorIn(item);
  if (!generator) return [named(site, item, resolve)];

  const args = generator.args.map(resolve);
  const why = `hint2schema does not know what \`${generator.name}\` gives here`;
  const fields = partOrUnknown(site, why, () => known(generatorNamed(generator.name))(site, args));
  const columns = known(fields).map((field) => sparkColumn(site, field, table.rows));
  if (item.kind !== "alias") return columns;
  return columns.map((column) => ({
    ...column,
    label: isUnknown(item.name) ? item.name : constant(item.name),
  }));
}

/** Resolves the items of a projection. A column that an expression computes is a new attribute. */
function resolveItems(site: Site, table: Table, items: readonly SparkExpression[]): TableColumn[] {
  const columns: TableColumn[] = [];
  for (const item of items) {
    let found = attempt(() => resolveItem(site, table, item));
    if (
      isUnknown(found) &&
      found.cause.subcode === "missing-column" &&
      targetSupports(site, "lateralAliases")
    ) {
      found = resolveItem(site, withLateralAliases(site, table, columns), item);
    }
    for (const { label, dtype, field, samples, id = { at: item.at }, qualifier } of known(found)) {
      columns.push({ label: known(label), dtype, field, samples, id, qualifier });
    }
  }
  return columns;
}

/** From Spark 3.4 on, an item can use the name that an earlier one was given. We leave the type of that unknown. */
function withLateralAliases(site: Site, table: Table, earlier: readonly TableColumn[]): Table {
  const column = unresolved(table, unknownAt(site, "it uses a column that the same call makes"));
  const aliases = earlier.filter(({ label }) => !columnsLike(table, text(label))[0]);
  return { ...table, columns: [...table.columns, ...aliases.map(({ label }) => ({ ...column, label }))] };
}

/** A generator, or an expression that we do not know, may change the rows. */
function withRows(table: Table, items: readonly SparkExpression[], columns: readonly TableColumn[]): Table {
  const changesRows = items.some(generatorIn) || columns.some(({ field }) => isUnknown(field));
  return changesRows ? anyRows({ ...table, columns }) : { ...table, columns };
}

export function project(site: Site, table: Table, items: readonly SparkExpression[]): Table {
  return withRows(table, items, resolveItems(site, table, items));
}

/** Each item replaces the columns of its name, or else is added at the end. */
export function withColumns(site: Site, table: Table, items: readonly SparkExpression[]): Table {
  const added = resolveItems(site, table, items);
  const matches = (a: TableColumn, b: TableColumn): boolean => sameName(site, text(a.label), text(b.label));
  if (new Set(added.map(({ label }) => text(label).toLowerCase())).size < added.length) giveUp();
  const kept = table.columns.map((column) => {
    const replacement = added.find((each) => matches(each, column));
    return replacement ? { ...replacement, id: { ...known(replacement.id) } } : column;
  });
  const appended = added.filter((each) => !table.columns.some((column) => matches(each, column)));
  return withRows(table, items, [...kept, ...appended]);
}
