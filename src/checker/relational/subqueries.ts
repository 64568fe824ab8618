/** A query inside an expression. */
import type { Site } from "../domain/context.js";
import { giveUp, known, refuse } from "../domain/modelling.js";
import type { Subquery } from "../domain/spark-expression.js";
import type { ResolvedColumn, Table } from "../domain/table.js";
import { anyNullable, commonFields } from "./coercion.js";
import { withField } from "./columns.js";
import type { Resolve } from "./naming.js";

export function resolveSubquery(site: Site, table: Table, node: Subquery, resolve: Resolve): ResolvedColumn {
  const { columns, open } = node.relation(table);
  const operands = node.operands.map(resolve);
  const width = node.form === "scalar" ? 1 : operands.length;
  if (node.form !== "exists" && !open && columns.length !== width) {
    refuse(
      site,
      `the subquery has to give ${width === 1 ? "one column" : `${width} columns`}, and it gives ${columns.length}`,
    );
  }
  return withField(site, table, "the subquery", () => {
    if (node.form === "exists") return { type: "boolean", nullable: false };
    if (open) giveUp(open.reason);
    if (node.form === "scalar") return { type: known(columns[0]?.field).type, nullable: true };
    const pairs = operands.map(({ field }, at) => [known(field), known(columns[at]?.field)]);
    return {
      type: "boolean",
      nullable: anyNullable(pairs.flatMap((pair) => commonFields(site, "`IN`", pair))),
    };
  });
}
