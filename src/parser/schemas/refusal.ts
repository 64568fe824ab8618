import type { DiagnosticCode, Problem } from "../../schema/diagnostics.js";
import type { Source, Span } from "../../schema/source.js";
import type { Target } from "../../schema/target.js";
import { grouped } from "../../schema/text.js";
import { type DataType, deepestType } from "../../schema/types.js";

export interface ReadOptions {
  target: Target;
  /** Says what a plain `timestamp` means under `spark.sql.timestampType`. It is called only if the text has one. */
  timestamp?: () => "timestamp" | "timestamp_ntz";
}

export type Read = { type: DataType } | { problem: Problem };

/** A reader throws this at the first fault, and `reading` turns it into a problem. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly span: Span,
    readonly help?: string,
    readonly code: DiagnosticCode = "invalid-schema",
  ) {
    super(message);
  }
}

export function tooNew(target: Target, span: Span): Refusal {
  return new Refusal(`${target} does not have this type`, span, "it needs a later Spark", "unsupported-type");
}

export function tooDeep(span: Span): Refusal {
  const message = `this is nested more than ${deepestType} levels deep, which is the limit`;
  return new Refusal(message, span, undefined, "limit-exceeded");
}

/** A column has one comma in DDL, and four in JSON. */
const mostCommas = 500_000;

function refuseLong(text: string): void {
  let at = -1;
  for (let commas = 0; commas <= mostCommas; commas++) if ((at = text.indexOf(",", at + 1)) < 0) return;
  const message = `this has more than ${grouped(mostCommas)} commas, which is the limit`;
  throw new Refusal(message, { start: at, end: at + 1 }, undefined, "limit-exceeded");
}

export function reading(source: Source, read: () => DataType): Read {
  try {
    refuseLong(source.text);
    return { type: read() };
  } catch (thrown) {
    const refusal = thrown instanceof RangeError ? tooDeep({ start: 0, end: 0 }) : thrown;
    if (!(refusal instanceof Refusal)) throw thrown;
    const { code, message, span, help } = refusal;
    return { problem: { code, message, help, at: { source, start: span.start, end: span.end } } };
  }
}
