import { comparable, dataFields, hintInForce } from "../mismatches.js";
import { hintText } from "../proposal.js";
import type { Rule } from "../rule.js";
import { appliedHere, listed } from "../wording.js";
export const unnamedColumns: Rule = {
  code: "unnamed-columns",
  severity: "warning",
  summary: "A hint has only types, so Spark renames the columns to c0, c1...",
  manual: `
\`DataFrame[int, float]\` and \`DataFrame[pdf.dtypes]\` give no names, and Spark does not take them from the frame that
the function returns. Write \`DataFrame["id": int, "total": float]\`, or \`DataFrame[zip(pdf.columns, pdf.dtypes)]\`.`,

  application(found, { proposal, target }) {
    const [hint, result] = [hintInForce(found), comparable(found)];
    if (hint?.kind !== "frame" || result?.form !== "frame") return undefined;
    const fields = dataFields(hint);
    const isUnnamed = hint.value.kind !== "frameHint" || hint.value.columns.every(({ label }) => !label);
    const names = result.columns.flatMap(({ label }, at) =>
      typeof label === "string" && label !== fields[at]?.name ? label : [],
    );
    if (!isUnnamed || names.length === 0 || fields.length !== result.columns.length) return undefined;
    return {
      message: `this hint has no names, so ${listed(names)} ${names.length > 1 ? "become c0, c1..." : `becomes ${fields[0]?.name}`}`,
      at: hint.at,
      related: appliedHere(found),
      help: proposal.hint ? `write ${hintText(proposal.hint, target)}` : 'name each column: `"name": type`',
      rehint: "the columns would keep their names",
    };
  },
};
