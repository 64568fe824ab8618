/** Reads a module as the user wrote it, for when another plugin has changed it before we see it. */
import { readFileSync } from "node:fs";
import type { CallExpression, Node } from "oxc-parser";
import { stat } from "../../project/paths.js";
import { Source } from "../../schema/source.js";
import { readScript, type Script } from "../calls/resolve-calls.js";

/** Returns the module as it is on disk, or `script` itself if that is the same or cannot be read. */
export function savedScript(path: string, script: Script): Script {
  const text = stat(path)?.isFile() ? readFileSync(path, "utf8") : script.source.text;
  if (text.replace(/^\ufeff/, "") === script.source.text.replace(/^\ufeff/, "")) return script;
  const saved = readScript(new Source(script.source.file, text));
  return "uses" in saved ? saved : script;
}

/** Finds the saved call that tsc made this one from, or returns undefined if that is not certain. */
export function counterpart(call: CallExpression, compiled: Script, saved: Script): Node | undefined {
  const [after, before] = [schemaOfCalls(compiled), schemaOfCalls(saved)];
  const at = after.findIndex((each) => each.call === call);
  if (after.length !== before.length) return undefined;
  // tsc keeps calls in their order, but may move all the fields of a class, its static fields, or its decorators.
  const fellows = before.flatMap(({ home, part }, other) =>
    home && home === before[at]?.home ? { part, hasMoved: part !== after[other]?.part } : [],
  );
  const isMixed = fellows.some(({ part }) => part !== fellows[0]?.part || part.includes("Decorator"));
  const isAmbiguous = fellows.length > 1 && isMixed && fellows.some(({ hasMoved }) => hasMoved);
  return isAmbiguous ? undefined : before[at]?.call;
}

/** Lists the calls in order, each with the outermost class that holds it and the kind of member that it is in. */
function schemaOfCalls({ uses, scopes }: Script): { call: CallExpression; home?: Node; part: string }[] {
  const calls = [...uses.calls].flatMap(([call, marker]) => (marker === "schemaOf" ? call : []));
  calls.sort((a, b) => a.start - b.start);
  return calls.map((call) => {
    const around = scopes.around(call);
    const parts = around.filter(({ type }) =>
      /^(?:Decorator|StaticBlock|AccessorProperty|\w+Definition)$/.test(type),
    );
    const part = parts
      .map((each) => `${"static" in each && each.static ? "static " : ""}${each.type}`)
      .join();
    const home = around.findLast(({ type }) => /^Class(?:Declaration|Expression)$/.test(type));
    return { call, home, part };
  });
}
