/** Turns the diagnostics of a hint into the reports of a rule. */
import type { WrittenHint } from "../checker/hints/conclude.js";
import type { DiagnosticCode, Problem } from "../schema/diagnostics.js";
import type { Place } from "../schema/source.js";
import type { Report } from "./rule.js";

/** Spark raises on these errors. The others say only that the source cannot tell. */
export const refusals: readonly DiagnosticCode[] = [
  "syntax-error",
  "unsupported-type",
  "invalid-hint",
  "invalid-name",
  "undefined-name",
  "python-error",
];

/** A report stays in the hint's own file. */
export function reportsOf(
  hint: WrittenHint,
  codes: readonly DiagnosticCode[],
  except?: Problem["subcode"],
): Report[] {
  const isHere = ({ source }: Place): boolean => source.file === hint.at.source.file;
  return hint.problems
    .filter(({ code, subcode }) => codes.includes(code) && (!except || subcode !== except))
    .map(({ message, help, at, related }) => ({
      message,
      help,
      at: isHere(at) ? at : hint.at,
      related: related && isHere(related.at) ? related : undefined,
    }));
}
