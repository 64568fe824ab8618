import type { Rule } from "../rule.js";
export const syntaxError: Rule = {
  code: "syntax-error",
  severity: "error",
  summary: "A file that uses Spark is not valid Python, or is too large to read.",
  manual: `
The rest of the file is still checked, but what the faulty lines do is unknown, so no fix is offered in it.`,
};
