/** A function over a window. */
import type { Site } from "../domain/context.js";
import { giveUp, known, refuse } from "../domain/modelling.js";
import type { SparkExpression, Window } from "../domain/spark-expression.js";
import type { Field, ResolvedColumn, Table } from "../domain/table.js";
import { asInteger, isUnknown } from "../domain/values.js";
import { requireComparable, withField } from "./columns.js";
import { type FunctionKind, functionKind } from "./function-kinds.js";
import type { Resolve } from "./naming.js";
import { joined, printed } from "./printing.js";

const upToHere = "BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW";

/** Returns the frame that Spark prints for a window which is given none. */
function defaultFrame({ operand, orderBy }: Window, kind: FunctionKind | undefined): string | undefined {
  const usual =
    orderBy.length > 0 ? `RANGE ${upToHere}` : "ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING";
  if (operand.kind !== "call" || kind !== "window" || /^(?:nth_value|cume_dist)$/.test(operand.name)) {
    return usual;
  }
  if (operand.name !== "lag" && operand.name !== "lead") return `ROWS ${upToHere}`;
  const [, offset] = operand.args;
  const rows = !offset ? 1n : offset.kind === "literal" ? asInteger(offset.value) : undefined;
  const bound = rows === undefined ? undefined : `${operand.name === "lag" ? -rows : rows} FOLLOWING`;
  return printed`ROWS BETWEEN ${bound} AND ${bound}`;
}

export function resolveWindow(site: Site, table: Table, node: Window, resolve: Resolve): ResolvedColumn {
  const { operand, partitionBy, orderBy, frame } = node;
  const kind = operand.kind === "call" ? functionKind(site.env.run.target, operand) : undefined;
  const isForeign = operand.kind === "udf" || operand.kind === "opaque" || (operand.kind === "call" && !kind);
  if (!isForeign && kind !== "window" && kind !== "aggregate") {
    refuse(site, "only an aggregate or a window function can be computed over a window");
  }
  if (operand.kind === "call" && operand.distinct) {
    refuse(site, "a distinct aggregate cannot be computed over a window");
  }
  if (operand.kind === "call" && kind === "window") {
    if (orderBy.length === 0) refuse(site, `\`${operand.name}\` needs a window that has an order`);
    // Most window functions have a frame of their own, and refuse any other.
    if (frame !== undefined && operand.name !== "nth_value" && frame !== defaultFrame(node, kind)) giveUp();
  }
  // These aggregates take no order and no frame in some releases.
  if (
    operand.kind === "call" &&
    /^(?:median|percentile_(?:cont|disc)|mode|listagg|string_agg)$/.test(operand.name) &&
    (frame ?? orderBy[0])
  ) {
    giveUp();
  }
  const isRanged =
    typeof frame === "string" &&
    frame.startsWith("RANGE") &&
    !frame.includes("UNBOUNDED PRECEDING AND UNBOUNDED");
  if (isRanged && orderBy.length === 0) refuse(site, "a window with a range needs an order");

  requireComparable(partitionBy.map(resolve));
  const clause = (words: string, keys: readonly SparkExpression[]): (string | undefined)[] => {
    return keys.length > 0 ? [printed`${words} ${joined(keys.map((key) => resolve(key).text))}`] : [];
  };
  const shownFrame = isUnknown(frame) ? undefined : (frame ?? defaultFrame(node, kind));
  const spec = joined(
    [...clause("PARTITION BY", partitionBy), ...clause("ORDER BY", orderBy), shownFrame],
    " ",
  );
  const { field, text } = resolve(operand);
  const result = (): Field => ({ ...known(field), metadata: undefined });
  return withField(site, table, "over", result, printed`${text} OVER (${spec})`);
}
