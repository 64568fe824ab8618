/** What a relation keeps of the steps that led to it. */
import type { Site } from "../domain/context.js";
import { known, refuse, unknownAt } from "../domain/modelling.js";
import { operandsOf, type SparkExpression } from "../domain/spark-expression.js";
import { type Openness, someRows, type Table } from "../domain/table.js";
import type { Unknown } from "../domain/values.js";
import { isOn } from "../dtypes/settings.js";

/** A relation of whose columns we know nothing. */
export function openTable(reason: Unknown): Table {
  return { index: [], columns: [], rows: someRows(), open: { reason, qualifiers: [] } };
}

export function eitherOpen(a: Openness | undefined, b: Openness | undefined): Openness | undefined {
  return a && b ? { ...a, qualifiers: [...a.qualifiers, ...b.qualifiers] } : (a ?? b);
}

/**
 * Returns the table with the columns that earlier steps have dropped as its outer scopes. Of the input of a grouping,
 * only an aggregate can reach more than the keys.
 */
export function withEarlierColumns(site: Site, table: Table, isAggregated = false): Table {
  const chain = transparentChain(site, table);
  const { plan } = known(chain.at(-1));
  const [input] = plan?.inputs ?? [];
  if (plan?.keyColumns && input) chain.push(isAggregated ? input : { ...input, columns: plan.keyColumns });
  const reason = unknownAt(site, "it may use a column that an earlier step dropped");
  const rest = plan ? table.outer : openTable(reason);
  return known(chain.reduceRight<Table | undefined>((outer, each) => ({ ...each, outer }), rest));
}

function transparentChain({ env }: Site, table: Table): Table[] {
  const chain = [table];
  for (let last = table; last.plan?.isTransparent;) chain.push((last = known(last.plan.inputs[0])));
  env.run.step(chain.length);
  return chain;
}

export function followsGrouping(site: Site, table: Table): boolean {
  return transparentChain(site, table).at(-1)?.plan?.keyColumns !== undefined;
}

function isMadeFrom(site: Site, table: Table, source: Table): boolean {
  const reached = new Set([table]);
  for (const each of reached) for (const input of each.plan?.inputs ?? []) reached.add(input);
  site.env.run.step(reached.size);
  return reached.has(source);
}

/** Refuses `frame["a"]` where that frame is on the right of a join, and shares the column with the left. */
export function refuseAmbiguousSides(
  site: Site,
  table: Table,
  expressions: readonly SparkExpression[],
): void {
  const copies = table.columns.flatMap(({ id }) => id?.copies ?? []);
  if (copies.length === 0 || !isOn(site, "failsSelfJoins")) return;
  for (const node of nodesIn(site, expressions)) {
    if (node.kind !== "attribute" || node.path.length > 1) continue;
    const { id, frame, at, path } = node;
    if (frame && copies.some((copy) => copy.id === id && isMadeFrom(site, copy.side, frame))) {
      const message = `column ${JSON.stringify(path[0])} is on both sides of a join, and Spark cannot tell which is meant`;
      refuse(
        { ...site, at },
        message,
        "python-error",
        'give each side an `alias`, and write `col("alias.name")`',
      );
    }
  }
}

/** Lists the expressions and all those inside them, each once. */
export function nodesIn({ env }: Site, expressions: readonly SparkExpression[]): Set<SparkExpression> {
  const nodes = new Set(expressions);
  for (const node of nodes) for (const operand of operandsOf(node)) nodes.add(operand);
  env.run.step(nodes.size >> 2);
  return nodes;
}
