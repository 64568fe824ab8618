/** Where an aggregate and a window function may stand. */
import type { Site } from "../domain/context.js";
import { refuse } from "../domain/modelling.js";
import { operandsOf, type SparkExpression } from "../domain/spark-expression.js";
import { functionKind } from "./function-kinds.js";

const kindOf = (site: Site, node: SparkExpression): string | undefined =>
  node.kind === "call" ? functionKind(site.env.run.target, node) : undefined;

/** Lists what is inside an expression. The function of a window is no aggregate of the query, so its arguments take its place. */
export function partsOf(node: SparkExpression): readonly SparkExpression[] {
  if (node.kind !== "window") return operandsOf(node);
  return [...operandsOf(node.operand), ...node.partitionBy, ...node.orderBy];
}

export const isAggregate = (site: Site, node: SparkExpression): boolean => kindOf(site, node) === "aggregate";

function find(
  site: Site,
  expressions: readonly SparkExpression[],
  isWanted: (node: SparkExpression) => boolean,
): SparkExpression | undefined {
  const nodes = new Set(expressions);
  for (const node of nodes) {
    site.env.run.step();
    if (isWanted(node)) return node;
    for (const part of partsOf(node)) nodes.add(part);
  }
  return undefined;
}

export function aggregateIn(
  site: Site,
  expressions: readonly SparkExpression[],
): SparkExpression | undefined {
  return find(site, expressions, (node) => isAggregate(site, node));
}

/** `clause` names the place in a message, such as "a filter". */
export function refuseAggregates(site: Site, expressions: readonly SparkExpression[], clause: string): void {
  const found = aggregateIn(site, expressions);
  if (found) refuse({ ...site, at: found.at }, `${clause} cannot have an aggregate in it`);
}

export function refuseWindows(site: Site, expressions: readonly SparkExpression[], clause: string): void {
  const found = find(site, expressions, ({ kind }) => kind === "window");
  const help = "give it a column of its own in an earlier step";
  if (found) refuse({ ...site, at: found.at }, `${clause} cannot have a window in it`, "python-error", help);
}

export function requireWindows(site: Site, expressions: readonly SparkExpression[]): void {
  const found = find(site, expressions, (node) => kindOf(site, node) === "window");
  if (found?.kind === "call") {
    refuse({ ...site, at: found.at }, `\`${found.name}\` needs a window, which \`over\` gives it`);
  }
}

export function refuseGroupingFunctions(site: Site, expressions: readonly SparkExpression[]): void {
  const found = find(
    site,
    expressions,
    (node) => node.kind === "call" && /^grouping(?:_id)?$/.test(node.name),
  );
  if (found?.kind === "call") {
    refuse({ ...site, at: found.at }, `\`${found.name}\` needs a rollup, a cube or grouping sets`);
  }
}
