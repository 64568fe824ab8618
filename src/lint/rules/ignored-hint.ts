import { readsHint } from "../mismatches.js";
import type { Rule } from "../rule.js";
import { callableName } from "../wording.js";
const bindings = { method: "a bound method", partial: "a `partial`", object: "a callable object" };

export const ignoredHint: Rule = {
  code: "ignored-hint",
  severity: "warning",
  summary: "A function has a hint that this call does not read, so Spark samples all the same.",
  manual: `
\`apply_batch\`, and \`apply\` and \`transform\` of a frame, wrap anything but a plain function in a lambda. So the hint
of a bound method, a \`partial\` or a callable object is lost. Pass a function, and give it the other values as extra
arguments of the call. \`Series.map\` and \`Index.map\` hide the hint of any function: use \`Series.apply\`.`,

  application(found) {
    const { api, callable, hint, at } = found;
    if (!hint || readsHint(found)) return undefined;
    const isHidden =
      api.takes.length > 0 && callable.binding !== "function" && callable.binding !== "library";
    const kind = isHidden ? `the hint of ${bindings[callable.binding as keyof typeof bindings]}` : "hints";
    return {
      message: `${api.title} does not read ${kind}, so it first runs a job to sample the result of ${callableName(callable)}`,
      at,
      related: { message: "this hint is ignored", at: hint.at },
      help: isHidden
        ? "pass a plain function that has the hint, and give it the other values as arguments of the call"
        : "use `Series.apply`",
    };
  },
};
