/** The diagnostics of a hint, as the reports of a rule. */
import type { WrittenHint } from "../checker/udf/callables.js";
import type { Diagnostic, DiagnosticCode } from "../schema/diagnostics.js";
import type { Place } from "../schema/source.js";
import type { Report } from "./rule.js";

/** Spark raises on these. The other errors say only that source cannot tell. */
export const refusals: readonly DiagnosticCode[] = [
  "syntax-error",
  "unsupported-type",
  "invalid-hint",
  "invalid-name",
  "undefined-name",
  "python-error",
];

function placeOf({ at }: WrittenHint, found: Diagnostic["related"] | Diagnostic): Place | undefined {
  const { source } = at;
  if (found?.file !== source.file) return undefined;
  return {
    source,
    start: source.offsetAt(found.line, found.column),
    end: source.offsetAt(found.endLine, found.endColumn),
  };
}

export function reportsOf(hint: WrittenHint, codes: readonly DiagnosticCode[]): Report[] {
  return hint.diagnostics
    .filter(({ code }) => codes.includes(code))
    .map((each) => {
      const [at = hint.at, other] = [placeOf(hint, each), placeOf(hint, each.related)];
      return {
        message: each.message,
        help: each.help,
        at,
        related: other && { message: each.related?.message ?? "", at: other },
      };
    });
}
