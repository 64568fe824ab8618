import { supports } from "../../schema/target.js";
import { readsHint } from "../mismatches.js";
import { hintText } from "../proposal.js";
import { refusals, reportsOf } from "../refusals.js";
import type { Rule } from "../rule.js";
import { callableName } from "../wording.js";
export const refusedHint: Rule = {
  code: "refused-hint",
  severity: "error",
  summary: "Spark raises when it reads this hint.",
  manual: `
Spark reads whatever follows \`->\` on a function that it is given. So a bare \`pd.DataFrame\` or \`pd.Series\`, which is
an ordinary annotation elsewhere, raises here. So do \`Optional\`, dicts, unsigned integers, a zip over the dtypes of a
frame that has text in it, and a name that does not exist when the hint is evaluated.

On Spark 3.5 and 4, a call that does look into a \`partial\` or a callable object cannot evaluate its hint.`,

  application(found, { proposal, target }) {
    const { hint, callable, api } = found;
    if (!hint || !readsHint(found)) return undefined;
    const isWrapped = callable.binding === "partial" || callable.binding === "object";
    if (supports(target, "typeHints") && api.gives && isWrapped) {
      return {
        message: `${api.title} finds the hint of ${callableName(callable)}, and raises because it is not given a plain function`,
        at: callable.at,
        help: "pass the function itself, and give it the other values as arguments of the call",
      };
    }
    const better = proposal.hint && `write ${hintText(proposal.hint, target)}`;
    return reportsOf(hint, refusals).map((report) => ({
      ...report,
      help: better ?? report.help,
      related: report.related ?? { message: "Spark reads it here", at: found.at },
      rehint: "the job would run where it now raises",
    }));
  },
};
