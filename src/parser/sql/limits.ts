import type { Span } from "../../schema/source.js";
import { grouped } from "../../schema/text.js";
import { Refusal } from "../schemas/refusal.js";

export const sqlLimits = { tokens: 500_000, "levels of nesting": 200 } as const;

export function pastLimit(what: keyof typeof sqlLimits, span: Span): Refusal {
  const message = `this SQL has more than ${grouped(sqlLimits[what])} ${what}, which is the limit`;
  return new Refusal(message, span, undefined, "limit-exceeded");
}
