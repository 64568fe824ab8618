import { isUnknown } from "../../checker/domain/values.js";
import type { Result } from "../../checker/udf/results.js";
import { supports } from "../../schema/target.js";
import { isStruct } from "../../schema/types.js";
import { hintInForce } from "../mismatches.js";
import type { Rule } from "../rule.js";
import { callableName, functionName } from "../wording.js";

function formPhrase({ form, isNone }: Result): string {
  if (isNone) return "None";
  if (form === "value") return "a single value";
  return form === "array" ? "a NumPy array" : `a ${form}`;
}

const returnHelp = ({ isNone }: Result): string | undefined =>
  isNone ? "is a `return` missing?" : undefined;

export const unsupportedReturn: Rule = {
  code: "unsupported-return",
  severity: "error",
  summary: "A function returns something that Spark cannot hold.",
  manual: `
Either it is not the frame, series or iterator that the call needs, as when a \`return\` is missing. Or one of its
columns has no Spark type: unsigned integers, \`float16\`, times with a zone, or values of several types. pandas-on-Spark
raises on those with or without a hint, and Koalas without one, so convert them in the function.`,

  application(found, { target }) {
    const { api, body, whole, at, callable } = found;
    const { result } = body;
    if (isUnknown(result)) return undefined;
    const hint = hintInForce(found);
    const needs = api.needs && hint && hint.kind !== "scalar" ? [hint.kind] : api.needs;
    if (needs && !needs.some((form) => form === result.form)) {
      const message = `${callableName(callable)} returns ${formPhrase(result)}, and ${api.title} needs a ${needs.join(" or ")}`;
      return { message, at, help: returnHelp(result) };
    }
    const struct =
      api.route === "pandas_udf" && !hint && result.columns.some(({ type }) => type && isStruct(type));
    if (struct) {
      const message = `${callableName(callable)} returns a dict, which ${api.title} cannot hold`;
      return { message, at, help: "return one of its values, or all of them as JSON text" };
    }
    // Koalas converts to the hinted type without inferring one first.
    if (hint && supports(target, "convertsWithoutInference")) return undefined;
    const { cause } = [...result.columns, ...(whole?.columns ?? [])].find(({ isRefused }) => isRefused) ?? {};
    if (!cause) return undefined;
    const message = `Spark cannot hold what ${callableName(callable)} returns: ${cause.message}`;
    return { message, at, help: cause.help };
  },

  declaration({ title, closure, results, routes: [route], isUniterated, at }) {
    const who = functionName(closure);
    if (isUniterated) {
      const message = `${who} returns a frame or series, and ${title} needs an iterator of them`;
      return { message, at, help: "`yield` it" };
    }
    if (!title.endsWith("InPandas") && route !== "pandas_udf") return undefined;
    const needs = title.endsWith("InPandas") ? "frame" : "series or frame";
    const wrong = results.find(({ form, columns }) =>
      needs === "frame" ? form !== "frame" : form === "value" && !columns[0]?.dtype?.includes("object"),
    );
    if (!wrong) return undefined;
    const message = `${who} returns ${formPhrase(wrong)}, and ${title} needs a ${needs}`;
    return { message, at, help: returnHelp(wrong) };
  },
};
