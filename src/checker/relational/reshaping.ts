/** `pivot`, which makes columns of values, and `unpivot`, which makes values of columns. */
import { familyOf } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, refuse, text } from "../domain/modelling.js";
import { classOf } from "../domain/samples.js";
import type { SparkExpression } from "../domain/spark-expression.js";
import { exactRows, someRows, type Table } from "../domain/table.js";
import { constant, isNone } from "../domain/values.js";
import { aggregate, attributeFor } from "./aggregation.js";
import { anyNullable, castField, commonColumnType } from "./coercion.js";
import { requireOrder, withField } from "./columns.js";
import { sparkColumn, typeOf } from "./conversions.js";
import { generatorIn } from "./generators.js";
import { rootOf } from "./names.js";
import { aggregateIn } from "./placement.js";
import { nodesIn } from "./plans.js";
import { type Projection, resolveItems } from "./projection.js";
import { expanded, resolveExpression, resolverFor } from "./resolver.js";
import { isEmpty, withAnyRows } from "./rows.js";

export interface Pivot {
  /** Without keys, all the columns that the pivot does not use are. */
  keys?: readonly SparkExpression[];
  columns: readonly SparkExpression[];
  /** Each value may have an alias. */
  values: readonly SparkExpression[];
  aggregates: readonly SparkExpression[];
  naming: Projection["naming"];
}

export interface Unpivot {
  /** Without one of these two, it is all the columns that the other leaves. */
  ids?: readonly SparkExpression[];
  /** Each set gives a row, with a column for each of `valueNames`. */
  sets?: readonly (readonly SparkExpression[])[];
  variableName: string;
  valueNames: readonly string[];
}

function unusedColumns(site: Site, table: Table, expressions: readonly SparkExpression[]): SparkExpression[] {
  if (table.open) giveUp(table.open.reason);
  const used = [...nodesIn(site, expressions)].map((node) => {
    if (node.kind === "opaque") giveUp(node.reason);
    return node.kind === "reference"
      ? rootOf(site, table, node.path)[0].id
      : node.kind === "attribute"
        ? node.id
        : undefined;
  });
  return table.columns.filter(({ id }) => !used.includes(id)).map((column) => attributeFor(site, column));
}

/** A value names its column as a cast to a string would. */
function valueName(site: Site, table: Table, node: SparkExpression): string {
  const { label, literal, text: printed } = resolveExpression(site.env, table, node);
  if (node.kind === "alias") return text(label);
  if (!literal) giveUp(label);
  return isNone(literal)
    ? "null"
    : classOf(literal) === "date"
      ? known(printed).slice(6, -1)
      : literal.kind === "constant"
        ? known(printed)
        : giveUp();
}

export function pivot(
  site: Site,
  table: Table,
  { columns, values, aggregates, naming, ...given }: Pivot,
): Table {
  const resolve = resolverFor(site.env, table);
  for (const column of columns) requireOrder({ ...site, at: column.at }, resolve(column));
  const type = columns.length === 1 ? typeOf(resolve(known(columns[0]))) : undefined;
  for (const value of type ? values : []) castField(site, known(resolve(value).field), known(type));
  if (values.length === 0 || !aggregates.every((each) => aggregateIn(site, [each]))) giveUp();
  // Spark refuses some aggregates of constants here.
  const readsRows = (node: SparkExpression): boolean =>
    /^(?:reference|attribute|opaque)$/.test(node.kind) || (node.kind === "call" && node.name === "count");
  if (!aggregates.every((each) => [...nodesIn(site, [each])].some(readsRows))) giveUp();

  const keys = given.keys ?? unusedColumns(site, table, [...columns, ...aggregates]);
  const grouped = aggregate(site, table, { keys, items: keys, naming });
  const measures = aggregates.map((operand) => {
    const items = [{ kind: "alias", at: operand.at, name: "", operand } as const];
    const [column] = aggregate(site, table, { keys, items }).columns;
    return {
      suffix: operand.kind === "alias" ? operand.name : resolve(operand).text,
      field: known(column?.field),
    };
  });
  // If all the aggregates are numbers or booleans, Spark gathers them in an array, from which any may be missing.
  const areGathered = measures.every(({ field }) =>
    /^(?:byte|short|integer|long|float|double|decimal|boolean)$/.test(familyOf(field.type)),
  );
  const made = values.flatMap((value) =>
    measures.map(({ suffix, field }) => {
      const name = valueName(site, table, value) + (measures.length > 1 ? `_${known(suffix)}` : "");
      return sparkColumn(
        site,
        { name, type: field.type, nullable: areGathered || field.nullable },
        grouped.rows,
      );
    }),
  );
  return { ...grouped, columns: [...grouped.columns, ...made] };
}

export function unpivot(site: Site, input: Table, { variableName, valueNames, ...given }: Unpivot): Table {
  const table = withAnyRows(site, input, isEmpty(input) ? exactRows(0) : someRows());
  const ids = given.ids ?? unusedColumns(site, table, known(given.sets).flat());
  const isColumn = (node: SparkExpression): boolean =>
    node.kind !== "star" && resolveExpression(site.env, table, node).id !== undefined;
  const sets =
    given.sets ?? (ids.every(isColumn) ? unusedColumns(site, table, ids) : giveUp()).map((each) => [each]);
  if (!given.ids && !sets.flat().every(isColumn)) giveUp();
  if (sets.length === 0) refuse(site, "there is no column to unpivot");
  if (aggregateIn(site, [...ids, ...sets.flat()]) || [...ids, ...sets.flat()].some(generatorIn)) giveUp();

  // Releases differ in what they name an id that has no name of its own.
  if (!ids.every(({ kind }) => /^(?:alias|attribute|reference|star)$/.test(kind))) giveUp();
  const { columns, open } = resolveItems(site, table, { items: ids });
  const variable = sparkColumn(site, { name: variableName, type: "string", nullable: false }, table.rows);
  const values = valueNames.map((name, at) => {
    const items = sets.map((set) => (set.length === valueNames.length ? known(set[at]) : giveUp()));
    const fields = items
      .flatMap((item) => expanded(site, table, item, resolverFor(site.env, table)))
      .map(({ field }) => field);
    const column = withField(site, table, "unpivot", () => {
      const given = fields.map((field) => known(field));
      const type = commonColumnType(site, "`unpivot`", given);
      return { type, nullable: anyNullable(given.map((field) => castField(site, field, type))) };
    });
    return { ...column, label: constant(name), id: { at: site.at } };
  });
  return { ...table, columns: [...columns, variable, ...values], open };
}
