/** Every NumPy has these replacements, and they keep the file's import of it in use. */
import { textOf } from "../../schema/source.js";
import { replacement } from "../fixes/edits.js";
import { reportsOf } from "../refusals.js";
import type { Rule } from "../rule.js";
const lasting: Record<string, string | undefined> = {
  int: "int64",
  float: "float64",
  float_: "float64",
  bool: "bool_",
  str: "str_",
  unicode_: "str_",
  string_: "bytes_",
};

export const removedAlias: Rule = {
  code: "removed-alias",
  severity: "warning",
  summary: "A hint uses a type alias that the target's NumPy no longer has.",
  manual: `
NumPy 1.24 removed \`np.int\`, \`np.float\`, \`np.str\` and \`np.bool\`, and NumPy 2 removed \`np.float_\`, \`np.string_\` and
\`np.unicode_\`. The hint raises wherever such a release is installed. The fix writes a name that every release has,
and gives the same Spark type.`,

  hint: (hint) =>
    reportsOf(hint, ["removed-alias"]).map((report) => {
      const at = report.related?.at ?? report.at;
      const [, old = ""] = /^\w+\.(\w+)$/.exec(textOf(at)) ?? [];
      const name = lasting[old];
      const edit = name && replacement({ ...at, start: at.end - old.length }, name);
      const fix = edit ? { edits: [edit], change: "the job would run where it now raises" } : undefined;
      return { ...report, fix };
    }),
};
