/** The functions of `functools` and `textwrap` that jobs put frames and queries together with. */
import type { CallSite } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { items, orUndefined } from "../../domain/modelling.js";
import type { Model } from "../../domain/protocol.js";
import { asString, constant, type Value } from "../../domain/values.js";

function reduce(call: CallSite): Value | undefined {
  const [combine, sequence, ...start] = call.args;
  const given = combine && call.keywords.size === 0 ? orUndefined(() => items(call, sequence)) : undefined;
  const all = [...start, ...(given ?? [])];
  if (!combine || !given || start.length > 1 || all.length === 0) return undefined;
  return all.reduce((result, item) => python(call).invokeWith(combine, call, result, item));
}

/** Removes the indentation that all lines share, and empties the lines that have only spaces. */
function dedent({ args: [value] }: CallSite): Value | undefined {
  const lines = asString(value)
    ?.replace(/^[ \t]+$/gm, "")
    .split("\n");
  if (!lines || lines.some((line) => /[\r\u2028\u2029]/.test(line))) return undefined;
  const margins = lines.filter(Boolean).map((line) => /^[ \t]*/.exec(line)?.[0] ?? "");
  let shared = margins[0] ?? "";
  for (const margin of margins) while (!margin.startsWith(shared)) shared = shared.slice(0, -1);
  return constant(lines.map((line) => line.slice(shared.length)).join("\n"));
}

export const helperModels: Record<string, Model> = { "functools.reduce": reduce, "textwrap.dedent": dedent };
