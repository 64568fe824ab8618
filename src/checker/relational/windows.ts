/** A function over a window. */
import type { Site } from "../domain/context.js";
import type { Window } from "../domain/spark-expression.js";
import type { ResolvedColumn, Table } from "../domain/table.js";
import { computed, requireOrder } from "./columns.js";
import type { Resolve } from "./naming.js";

export function resolveWindow(site: Site, table: Table, node: Window, resolve: Resolve): ResolvedColumn {
  for (const key of [...node.partitionBy, ...node.orderBy]) requireOrder(site, resolve(key));
  return computed(resolve(node.operand), undefined);
}
