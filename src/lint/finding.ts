import { type Diagnostic, toDiagnostic } from "../schema/diagnostics.js";
import type { Fix } from "./fixes/edits.js";
import type { Report, Rule } from "./rule.js";

export interface Finding extends Omit<Diagnostic, "code"> {
  code: string;
  fix?: Fix;
  /** This says why the finding has no fix, although the hint is known. */
  unfixable?: string;
}

export function findingOf({ code, severity }: Rule, report: Report, fix?: Fix | string): Finding {
  const placed = toDiagnostic({ ...report, code: "syntax-error" });
  return { ...placed, code, severity, ...(typeof fix === "string" ? { unfixable: fix } : { fix }) };
}

export function isSafe({ changes }: Fix): boolean {
  return changes.length === 0;
}
