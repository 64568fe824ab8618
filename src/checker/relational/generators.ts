/** The functions that make rows. Spark takes one only as a whole item of a projection, with or without an alias. */
import type { Site } from "../domain/context.js";
import { giveUp, known, rowNamed } from "../domain/modelling.js";
import type { FunctionCall, SparkExpression } from "../domain/spark-expression.js";
import type { Field, ResolvedColumn } from "../domain/table.js";

/** Gives the columns that a generator makes of its arguments, with the names that they have without an alias. */
type Generator = (site: Site, args: readonly ResolvedColumn[]) => (Field & { name: string })[];

function explode(isOuter: boolean): Generator {
  return (_, [source]) => {
    const { type } = known(source?.field);
    if (typeof type === "string" || type.type !== "array") return giveUp();
    return [{ name: "col", type: type.elementType, nullable: type.containsNull || isOuter }];
  };
}

const generators: Record<string, Generator> = {
  explode: explode(false),
  explode_outer: explode(true),
};

export function generatorNamed(name: string): Generator | undefined {
  return rowNamed(generators, name);
}

/** Returns the call of a generator that an item of a projection is, under any aliases. */
export function generatorIn(item: SparkExpression): FunctionCall | undefined {
  let node = item;
  while (node.kind === "alias") node = node.operand;
  return node.kind === "call" && generatorNamed(node.name) ? node : undefined;
}
