/** The parts of a `FROM` clause that make columns of their own: values, functions, pivots and their like. */
import type { Sql } from "../../parser/index.js";
import { giveUp, known, refuse, text, unknownAt } from "../domain/modelling.js";
import type { FunctionCall, SparkExpression } from "../domain/spark-expression.js";
import { exactRows, someRows, type Table, type TableColumn } from "../domain/table.js";
import { isUnknown, none } from "../domain/values.js";
import { functionCall } from "./build.js";
import { anyNullable, commonColumnType } from "./coercion.js";
import { keptAs, sparkColumn } from "./conversions.js";
import { generatorIn } from "./generators.js";
import { generated, namedByAnalyser } from "./projection.js";
import { resolverFor } from "./resolver.js";
import { anyRows } from "./rows.js";
import { fromSqlTree, type SqlContext } from "./sql-expressions.js";
import type { Step } from "./steps.js";

/** `VALUES` has the type that each column's values share, and names them `col1`, `col2` and so on. */
export function inlineTable(context: SqlContext, oneRow: Table, written: readonly Sql.Expression[]): Table {
  const { site } = context;
  const rows = written.map((row) => (row.kind === "struct" ? row.items : [row]));
  const [first = []] = rows;
  if (rows.some(({ length }) => length !== first.length)) {
    refuse(site, "the rows of `VALUES` differ in their length");
  }
  const resolve = resolverFor(site.env, { ...oneRow, outer: undefined });
  const table = { ...oneRow, rows: exactRows(rows.length) };
  const columns = first.map((head, position) => {
    const values = rows.map((row) => resolve(fromSqlTree(context, known(row[position]))));
    const fields = values.map(({ field }) => known(field));
    const type = commonColumnType(site, "`VALUES`", fields);
    // Only a row in brackets keeps the aliases of its items.
    const name =
      head.kind === "alias" && written[0]?.kind === "struct"
        ? known(head.names[0]).text
        : `col${position + 1}`;
    const column = sparkColumn(site, { name, type, nullable: anyNullable(fields) }, table.rows);
    const samples = values.map(({ literal }, row) =>
      literal ? keptAs(literal, type) : (column.samples[row] ?? none),
    );
    return { ...column, samples };
  });
  return { ...table, columns };
}

function generatorCall(
  context: SqlContext,
  name: readonly Sql.Name[],
  args: readonly Sql.Expression[],
): FunctionCall {
  const call = functionCall(
    context.site,
    name.map(({ text }) => text.toLowerCase()).join("."),
    args.map((each) => fromSqlTree(context, each)),
  );
  return (
    generatorIn(call) ??
    giveUp(unknownAt(context.site, `hint2schema does not know the function \`${call.name}\``))
  );
}

export function tableFunction(
  context: SqlContext,
  oneRow: Table,
  { name, args }: Extract<Sql.Query, { kind: "tableFunction" }>,
): Table {
  const { site } = context;
  const path = Array.isArray(name) ? name : giveUp();
  const table = { ...oneRow, rows: someRows() };
  if (path.length === 1 && path[0]?.text.toLowerCase() === "range") {
    if (args.length < 1 || args.length > 4) giveUp();
    return {
      ...table,
      columns: [sparkColumn(site, { name: "id", type: "long", nullable: false }, table.rows)],
    };
  }
  return { ...table, columns: generated(site, table, generatorCall(context, path, args), []) };
}

export function lateralView(
  context: SqlContext,
  table: Table,
  step: Extract<Sql.Step, { kind: "lateralView" }>,
): Table {
  const { site } = context;
  const names = step.columns.map(({ text }) => text);
  const call = generatorCall(context, step.name, step.args);
  const added = generated(site, table, call, names).map((column): TableColumn => {
    const { field, label } = column;
    const isOptional = step.outer && field && !isUnknown(field);
    const own = isOptional
      ? sparkColumn(site, { ...field, nullable: true, name: text(label) }, table.rows)
      : column;
    return { ...own, id: { at: site.at }, qualifier: step.table.text };
  });
  return anyRows({ ...table, columns: [...table.columns, ...added] });
}

export function reshapingStep(
  context: SqlContext,
  step: Extract<Sql.Step, { kind: "pivot" | "unpivot" }>,
): Step {
  const of = (node: Sql.Expression): SparkExpression => fromSqlTree(context, node);
  const column = (path: Sql.Path): SparkExpression =>
    of({ kind: "column", path, start: known(path[0]).start, end: known(path.at(-1)).end });
  if (step.kind === "pivot") {
    const columns = step.columns.map((name) => column([name]));
    return {
      kind: "pivot",
      columns,
      values: step.values.map(of),
      aggregates: step.aggregates.map(of),
      naming: namedByAnalyser,
    };
  }
  const sets = step.sets.map(({ columns }) => columns.map(column));
  return {
    kind: "unpivot",
    sets,
    variableName: step.name.text,
    valueNames: step.values.map(({ text }) => text),
  };
}
