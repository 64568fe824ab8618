/** Names what the hint makes Spark drop from the result, if it matters. */
import { asString, isUnknown } from "../../checker/domain/values.js";
import type { Application } from "../../checker/udf/applications.js";
import { supports } from "../../schema/target.js";
import { dataFields, hintInForce, type ResolvedHint } from "../mismatches.js";
import { hintText } from "../proposal.js";
import type { Rule } from "../rule.js";
import { appliedHere, listed } from "../wording.js";
function droppedBy(found: Application, hint: ResolvedHint): string | undefined {
  const { api, lineage, index, body } = found;
  const result = isUnknown(body.result) ? undefined : body.result;
  const hasOwn = isUnknown(index) ? lineage.indexed !== undefined : index === "own";
  if (api.gives !== "group") {
    const isSet = result?.rows === "other" && result.index.some(({ label }) => typeof label === "string");
    return isSet || (hasOwn && result?.rows !== "renumbered") ? "the index" : undefined;
  }
  if (hint.kind !== "frame") return "the group keys";
  // The keys survive if they are among the columns.
  const isNamed = hint.value.kind === "frameHint" && hint.value.columns.some(({ label }) => label);
  if (!isNamed && !result) return undefined;
  const labels = result?.columns.map(({ label }) => label) ?? [];
  const names = [...dataFields(hint).map(({ name }) => name), ...labels];
  const [given] = lineage.keys ?? [];
  const keys =
    found.keys?.map(({ label }) => label) ??
    (given?.kind === "list" ? given.slot.members() : [given]).map(asString);
  if (keys.some((key) => typeof key === "string" && !names.includes(key))) return "the group keys";
  return hasOwn && result?.rows !== "renumbered" && result?.index.length !== 0 ? "the index" : undefined;
}

export const droppedIndex: Rule = {
  code: "dropped-index",
  severity: "warning",
  summary: "A hint makes Spark drop a meaningful index, or the group keys.",
  manual: `
With a hint, most calls replace the index by 0, 1, 2... unless the hint has an index part, as in
\`DataFrame[("id", int), [("total", float)]]\`. A scalar or series hint cannot have one, and nor can any hint of Koalas:
there, move the index into columns first, with \`reset_index\`. If one level of an index part is unnamed, all lose
their names. A default index is not reported.`,

  application(found, { proposal, target }) {
    const hint = hintInForce(found);
    const { api } = found;
    if (!hint || api.keepsIndex || (api.gives === "batch" && hint.kind === "series")) return undefined;
    const related = appliedHere(found);
    if (hint.index.length > 0) {
      const named = hint.index.filter((name) => !/^__index_level_\d+__$/.test(name));
      const message = `one level of this index has no name, so ${listed(named)} will have none either`;
      return named.length > 0 && named.length < hint.index.length
        ? { message, at: hint.at, related, help: "name every level" }
        : undefined;
    }
    const dropped = droppedBy(found, hint);
    if (dropped === undefined) return undefined;
    const keeps = proposal.hint && proposal.hint.index.length > 0 ? proposal.hint : undefined;
    const advice =
      hint.kind === "frame" && supports(target, "indexHints")
        ? 'give it an index part, as in `DataFrame[("id", int), [("total", float)]]`'
        : "return a frame that has them among its columns";
    const message = `with this hint, ${api.title} replaces ${dropped} by 0, 1, 2...`;
    const help = keeps ? `give it an index part: ${hintText(keeps, target)}` : advice;
    return { message, at: hint.at, related, help, rehint: keeps && `the result would keep ${dropped}` };
  },
};
