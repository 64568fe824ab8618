import type { Problem } from "../../schema/diagnostics.js";
import { contains, type Place, textOf } from "../../schema/source.js";
import type { Unknown } from "../domain/values.js";

/** Code as a message can quote it: on one line, and short. */
export function quoted(at: Place | undefined, otherwise: string): string {
  const text = at ? textOf(at) : "";
  return text && text.length <= 60 && !/[\r\n`]/.test(text) ? `\`${text}\`` : otherwise;
}

/** Says which value a hint needs, and where knowledge of it ended. */
export function explain({ cause, at: mention }: Unknown, fallback: Place): Problem {
  const at = mention ?? (contains(fallback, cause.at) ? cause.at : fallback);
  const isUnknownCause = cause.code === "unknown-value" || cause.code === "unknown-frame";
  const subject = quoted(at, "this value");
  if (contains(at, cause.at) || contains(cause.at, at)) {
    return isUnknownCause
      ? { ...cause, at, message: `${subject} is not known from source: ${cause.message}` }
      : cause;
  }
  if (isUnknownCause) {
    const related = { message: "knowledge of it ends here", at: cause.at };
    return { ...cause, at, message: `${subject} is not known from source: ${cause.message}`, related };
  }
  if (cause.code !== "syntax-error") {
    return { ...cause, at, related: { message: "the cause is here", at: cause.at } };
  }
  const related = { message: cause.message, at: cause.at };
  return { code: "unknown-value", at, message: `${subject} depends on a line that does not parse`, related };
}
