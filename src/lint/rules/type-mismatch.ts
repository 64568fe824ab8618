import { againstHint, againstSchema } from "../mismatches.js";
import { hintText } from "../proposal.js";
import type { Rule } from "../rule.js";
export const typeMismatch: Rule = {
  code: "type-mismatch",
  severity: "error",
  summary: "A function returns values that do not fit the type that is declared for them.",
  manual: `
What happens depends on the target, the call and, for a \`udf\`, on \`useArrow\` or
\`spark.sql.execution.pythonUDF.arrow.enabled\`. The job raises, the values turn to null, or fractions are cut to whole
numbers. The message says which, from a table that is measured on each target. A conversion that keeps the values,
such as that of integers to a \`double\` with Arrow, is not reported.

The result of a division, a mean or a root counts as a fraction, unless the data is written out and shows otherwise.`,

  application: (found, { proposal, target }) =>
    againstHint(found, target)
      .filter(({ isCertain }) => isCertain)
      .map((report) => ({
        ...report,
        help: proposal.hint && `write ${hintText(proposal.hint, target)}`,
        rehint: "the result would have the types that the function returns",
      })),

  declaration: (found, target) => againstSchema(found, target).filter(({ isCertain }) => isCertain),
};
