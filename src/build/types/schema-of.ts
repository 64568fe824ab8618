/** Answers one `schemaOf` call of a checked file. */
import type ts from "typescript";
import { shownPath } from "../../project/paths.js";
import type { Problem } from "../../schema/diagnostics.js";
import { type Place, placeIn, Source, type Span } from "../../schema/source.js";
import type { Target } from "../../schema/target.js";
import type { DataType } from "../../schema/types.js";
import { callsIn, type Checked } from "./compiler.js";
import { SparkTypes } from "./spark-type.js";
import { damageIn } from "./written-types.js";

const mostFaults = 20;

/** `end` is the offset at which the call ends, which no other call shares with one that has no arguments. */
export function schemaOfCall(checked: Checked, end: number, target: Target): DataType | Problem[] {
  const inFile = (file: ts.SourceFile, span: Span): Place =>
    placeIn(new Source(shownPath(file.fileName), file.text), span);
  const placeOf = (node: ts.Node): Place =>
    inFile(node.getSourceFile(), { start: node.getStart(), end: node.end });
  const call = callsIn(checked).find((each) => each.end === end);
  const [argument, extra] = call?.typeArguments ?? [];
  if (!argument || extra) {
    const message = "`schemaOf` takes one type, as in `schemaOf<Order>()`";
    const at = call ? placeOf(call) : inFile(checked.file, { start: end, end });
    return [{ code: "invalid-call", message, at }];
  }

  const at = placeOf(argument);
  const damage = damageIn(checked, argument);
  if (damage) {
    const related = { message: damage.message, at: inFile(damage.file, damage) };
    const message = "some properties of this type may be missing";
    return [{ code: "unsupported-type", message, at, related }];
  }
  const types = new SparkTypes(checked, target);
  const type = types.of(argument);
  if (types.faults.length === 0) return type;
  return types.faults.slice(0, mostFaults).map(({ declaration, ...fault }): Problem => {
    if (!declaration) return { ...fault, at };
    const own = placeOf(declaration);
    const isInside = declaration.pos >= argument.pos && declaration.end <= argument.end;
    if (isInside && declaration.getSourceFile() === checked.file) return { ...fault, at: own };
    return { ...fault, at, related: { message: "it is declared here", at: own } };
  });
}
