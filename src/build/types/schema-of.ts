/** The answer to one `schemaOf` call of a checked file. */
import type ts from "typescript";
import { shownPath } from "../../project/paths.js";
import type { Problem } from "../../schema/diagnostics.js";
import { type Place, Source } from "../../schema/source.js";
import type { Target } from "../../schema/target.js";
import type { DataType } from "../../schema/types.js";
import { callsIn, type Checked } from "./compiler.js";
import { SparkTypes } from "./spark-type.js";
import { damageIn } from "./written-types.js";

const mostFaults = 20;

/** `end` is the offset at which the call ends, which no other call shares with one that has no arguments. */
export function schemaOfCall(checked: Checked, end: number, target: Target): DataType | Problem[] {
  const placeIn = (file: ts.SourceFile, start: number, to: number): Place => ({
    source: new Source(shownPath(file.fileName), file.text),
    start,
    end: to,
  });
  const placeOf = (node: ts.Node): Place => placeIn(node.getSourceFile(), node.getStart(), node.end);
  const call = callsIn(checked).find((each) => each.end === end);
  const [argument, extra] = call?.typeArguments ?? [];
  if (!argument || extra) {
    const message = "`schemaOf` takes one type, as in `schemaOf<Order>()`";
    return [{ code: "invalid-call", message, at: call ? placeOf(call) : placeIn(checked.file, end, end) }];
  }

  const at = placeOf(argument);
  const damage = damageIn(checked, argument);
  if (damage) {
    const related = { message: damage.message, at: placeIn(damage.file, damage.start, damage.end) };
    return [
      { code: "unsupported-type", message: "some properties of this type may be missing", at, related },
    ];
  }
  const types = new SparkTypes(checked, target);
  const type = types.of(argument);
  if (types.faults.length === 0) return type;
  return types.faults.slice(0, mostFaults).map(({ declaration, ...fault }): Problem => {
    const isElsewhere =
      declaration &&
      !(
        declaration.getSourceFile() === checked.file &&
        declaration.pos >= argument.pos &&
        declaration.end <= argument.end
      );
    if (!declaration) return { ...fault, at };
    return isElsewhere
      ? { ...fault, at, related: { message: "it is declared here", at: placeOf(declaration) } }
      : { ...fault, at: placeOf(declaration) };
  });
}
