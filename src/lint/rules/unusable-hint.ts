import { refusals, reportsOf } from "../refusals.js";
import type { Rule } from "../rule.js";
export const unusableHint: Rule = {
  code: "unusable-hint",
  severity: "warning",
  summary: "A hint would fail, and no checked file hands its function to Spark.",
  manual: `
This is \`refused-hint\` or \`name-clash\` for a \`ps.DataFrame[...]\` or \`ps.Series[...]\` that may never be read. Check
the file together with those that use it, and it becomes an error. A subscript of pandas' own classes is often mere
decoration, and is reported only where Spark is given the function.`,

  unusedHint: (hint) => reportsOf(hint, [...refusals, "duplicate-name"]),
};
