import type { Problem } from "../../schema/diagnostics.js";
import { contains, type Place, textOf } from "../../schema/source.js";
import type { Unknown } from "../domain/values.js";

/** Quotes code for a message, if it is short and on one line. */
export function quoted(at: Place | undefined, otherwise: string): string {
  const text = at ? textOf(at) : "";
  return text && text.length <= 60 && !/[\r\n`]/.test(text) ? `\`${text}\`` : otherwise;
}

/** Moves a problem to another place, and keeps its own place as the second one. */
export function reportedAt(at: Place, cause: Problem): Problem {
  return { ...cause, at, related: { message: "the cause is here", at: cause.at } };
}

/** Says which value a hint needs, and where knowledge of it ended. */
export function explain({ cause, at: mention }: Unknown, fallback: Place): Problem {
  const at = mention ?? (contains(fallback, cause.at) ? cause.at : fallback);
  const isUnknownCause = cause.code === "unknown-value" || cause.code === "unknown-frame";
  const subject = quoted(at, "this value");
  const isHere = contains(at, cause.at) || contains(cause.at, at);
  if (isUnknownCause) {
    const problem = { ...cause, at, message: `${subject} is not known from source: ${cause.message}` };
    return isHere ? problem : { ...problem, related: { message: "knowledge of it ends here", at: cause.at } };
  }
  if (isHere) return cause;
  if (cause.code !== "syntax-error") return reportedAt(at, cause);
  const related = { message: cause.message, at: cause.at };
  return { code: "unknown-value", at, message: `${subject} depends on a line that does not parse`, related };
}
