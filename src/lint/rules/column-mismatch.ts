import type { Application } from "../../checker/udf/applications.js";
import { type Fault, isFatal } from "../../checker/udf/conversions.js";
import type { Declaration } from "../../checker/udf/declarations.js";
import type { Result } from "../../checker/udf/results.js";
import type { Target } from "../../schema/target.js";
import { count } from "../../schema/text.js";
import {
  comparable,
  dataFields,
  declaredFields,
  frameRoute,
  hintInForce,
  type ResolvedHint,
} from "../mismatches.js";
import { hintText, levelsOf } from "../proposal.js";
import type { Rule } from "../rule.js";
import { appliedHere, callableName, functionName, listed, returnedSchema } from "../wording.js";
function hintFault(found: Application, hint: ResolvedHint, result: Result): string | undefined {
  const names = dataFields(hint).map(({ name }) => name);
  const labels = result.columns.map(({ label }) => label);
  const expected = hint.kind === "frame" ? names.length : found.api.gives === "row" ? 1 : labels.length;
  if (labels.length !== expected) {
    return `${count(labels.length, "column")}, and its hint has ${expected}, so the job raises`;
  }
  const levels = levelsOf(found, result)?.length ?? hint.index.length;
  if (hint.index.length > 0 && levels !== hint.index.length) {
    return `an index of ${count(levels, "level")}, and its hint has ${hint.index.length}, so the job raises`;
  }
  // A name that the hint does not have is only renamed.
  const moved = labels.filter(
    (label, at) => typeof label === "string" && label !== names[at] && names.includes(label),
  );
  return moved.length > 0
    ? `${listed(moved)} in another place than its hint, and Spark matches columns by position`
    : undefined;
}

function schemaFault(found: Declaration, result: Result, target: Target): string | undefined {
  const names = declaredFields(found)?.map(({ name }) => name);
  const labels = result.columns.map(({ label }) => label);
  const length = result.form === "value" ? result.columns[0]?.length : undefined;
  if (names && length !== undefined && length !== names.length && found.title === "udf") {
    return `a tuple of ${length}, and the schema has ${count(names.length, "field")}`;
  }
  if (!names || result.form !== "frame" || labels.includes(undefined)) return undefined;
  const fails = (fault: Fault): boolean => isFatal(target, frameRoute(found), fault);
  if (labels.every((label) => typeof label === "bigint")) {
    const isWrong =
      labels.length !== names.length &&
      fails(labels.length < names.length ? "unnamed-missing" : "unnamed-extra");
    return isWrong ? `${count(labels.length, "column")}, and the schema has ${names.length}` : undefined;
  }
  const missing = names.filter((name) => !labels.includes(name));
  const extra = labels.filter((label) => typeof label !== "string" || !names.includes(label));
  if (missing.length > 0 && fails("missing")) {
    return `no column ${listed(missing)}${extra.length > 0 ? `, but ${listed(extra)}` : ""}`;
  }
  return extra.length > 0 && fails("extra") ? `${listed(extra)}, which the schema does not have` : undefined;
}

export const columnMismatch: Rule = {
  code: "column-mismatch",
  severity: "error",
  summary: "A function returns other columns than its hint or schema says.",
  manual: `
A hint's columns are matched by position. Another number of them raises, and the same names in another order put each
column's values under the wrong name, without an error if their types agree.

The schema of \`applyInPandas\`, \`mapInPandas\` and \`pandas_udf\` is matched by name, in any order and case by case.
Only a frame whose labels are numbers is matched by position.`,

  application(found, { proposal, target }) {
    const [hint, result] = [hintInForce(found), comparable(found)];
    const fault = hint && result && hintFault(found, hint, result);
    if (!fault) return undefined;
    return {
      message: `${callableName(found.callable)} returns ${fault}; it returns ${returnedSchema(result, target)}`,
      at: hint.at,
      related: appliedHere(found),
      help: proposal.hint && `write ${hintText(proposal.hint, target)}`,
      rehint: "the result would have the columns that the function returns",
    };
  },

  declaration: (found, target) =>
    found.results.flatMap((result) => {
      const fault = schemaFault(found, result, target);
      const schema = result.form === "frame" ? `; it returns ${returnedSchema(result, target)}` : "";
      if (!fault) return [];
      const message = `${functionName(found.closure)} returns ${fault}, so the job raises${schema}`;
      return { message, at: found.at };
    }),
};
