import { textOf } from "../../schema/source.js";
import { replacement } from "../fixes/edits.js";
import type { Rule } from "../rule.js";
export const swappedZip: Rule = {
  code: "swapped-zip",
  severity: "warning",
  summary: "A zip in a hint has the types before the names.",
  manual: `
A hint reads each pair as a name and then a type. Swapped, it usually raises. But NumPy reads some short names, such as
\`a\`, \`b\` and \`f\`, as type codes, and then the job runs with columns of the wrong types that are named after dtypes.`,

  hint({ value }) {
    const [types, names] = (value.kind === "frameHint" && value.swapped) || [];
    if (!types || !names) return undefined;
    const isInline =
      types.source === names.source && /^\s*,\s*$/.test(types.source.text.slice(types.end, names.start));
    const edits = [replacement(types, textOf(names)), replacement(names, textOf(types))];
    return {
      message: "this zip has the types first, and a hint takes the names first",
      at: isInline ? { ...types, end: names.end } : types,
      help: "swap its arguments",
      fix: isInline ? { edits, change: "the columns would get their own names and types" } : undefined,
    };
  },
};
