/** A module as the user wrote it, for when another plugin has changed it before we see it. */
import { readFileSync } from "node:fs";
import type { CallExpression, Node } from "oxc-parser";
import { stat } from "../../project/paths.js";
import { Source } from "../../schema/source.js";
import { readScript, type Script } from "../calls/resolve-calls.js";

/** The module as it is on disk, or `script` itself if that is the same or cannot be had. */
export function savedScript(path: string, script: Script): Script {
  const text = stat(path)?.isFile() ? readFileSync(path, "utf8") : script.source.text;
  if (text.replace(/^\ufeff/, "") === script.source.text.replace(/^\ufeff/, "")) return script;
  const saved = readScript(new Source(script.source.file, text));
  return "uses" in saved ? saved : script;
}

/** A compiler keeps the calls in their order, except that it moves the fields and decorators of a class. */
export function counterpart(
  call: CallExpression,
  compiled: Script,
  saved: Script,
): CallExpression | undefined {
  const callsOf = ({ uses }: Script): CallExpression[] =>
    [...uses.calls]
      .flatMap(([each, marker]) => (marker === "schemaOf" ? each : []))
      .sort((a, b) => a.start - b.start);
  const [after, before] = [callsOf(compiled), callsOf(saved)];
  const original = after.length === before.length ? before[after.indexOf(call)] : undefined;
  const around = (node: Node | undefined): Node[] =>
    node ? [...around(saved.scopes.parentOf(node)), node] : [];
  const classOf = (node: Node | undefined): Node | undefined =>
    around(node).find(({ type }) => /^Class(?:Decl|Expr)/.test(type));
  const home = classOf(original);
  const fellows = home ? before.filter((each) => classOf(each) === home) : [];
  const mayHaveMoved = (node: Node): boolean =>
    around(node).some(
      ({ type }) => /Property(?:Definition)?$|Decorator|StaticBlock/.test(type) && type !== "Property",
    );
  return fellows.length > 1 && fellows.some(mayHaveMoved) ? undefined : original;
}
