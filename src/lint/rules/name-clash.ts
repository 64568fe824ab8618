import { hintInForce } from "../mismatches.js";
import { reportsOf } from "../refusals.js";
import type { Rule } from "../rule.js";
import { appliedHere } from "../wording.js";
export const nameClash: Rule = {
  code: "name-clash",
  severity: "error",
  summary: "Two fields of a hint have the same name, or names equal but for case.",
  manual: `
Spark resolves such a hint, and the job then fails because a reference is ambiguous. An index level counts as a field,
so a group key cannot be named in the index part and be a column too. Rename one of them.`,

  application(found) {
    const hint = hintInForce(found);
    if (!hint) return undefined;
    const all = reportsOf(hint, ["duplicate-name"], found.isCaseSensitive ? "case-clash" : undefined);
    return all.map((report) => ({ ...report, related: report.related ?? appliedHere(found) }));
  },
};
