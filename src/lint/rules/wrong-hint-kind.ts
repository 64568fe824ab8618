import { readsHint } from "../mismatches.js";
import { hintText } from "../proposal.js";
import type { Rule } from "../rule.js";
import { appliedHere } from "../wording.js";
const forms = { frame: "`DataFrame[...]`", series: "`Series[...]`", scalar: "a plain type such as `float`" };

export const wrongHintKind: Rule = {
  code: "wrong-hint-kind",
  severity: "error",
  summary: "The call does not take this kind of hint.",
  manual: `
A hint describes what the function returns: a frame, a series or a single value. Each call takes only some of the
three, and raises on the others. \`Series.apply\` hands over one value at a time, so its hint is \`float\` and not
\`Series[float]\`.`,

  application(found, { proposal, target }) {
    const { hint, api } = found;
    if (!hint?.schema || !readsHint(found) || api.takes.includes(hint.kind)) return undefined;
    return {
      message: `${api.title} takes a ${api.takes.join(" or ")} hint, and this is a ${hint.kind} hint`,
      at: hint.at,
      related: appliedHere(found),
      help: `write ${proposal.hint ? hintText(proposal.hint, target) : api.takes.map((kind) => forms[kind]).join(" or ")}`,
      rehint: "the job would run where it now raises",
    };
  },
};
