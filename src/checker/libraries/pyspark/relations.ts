/** Between Python's values and relations. A frame whose columns are not all known is an unknown value with a relation. */
import type { CallSite, Site } from "../../domain/context.js";
import { blamedHere, giveUp, isBeyondDeclaring, oneOrMany, tableOf, text } from "../../domain/modelling.js";
import type { Table } from "../../domain/table.js";
import { unknown } from "../../domain/unknown.js";
import type { Frame, Unknown, Value } from "../../domain/values.js";
import { openTable } from "../../relational/plans.js";
import { applyStep, type Step } from "../../relational/steps.js";
import { sparkFrame } from "./create.js";

/** A method of a Spark frame that also says what it can of one that is unknown. */
export type SparkMethod = (frame: Frame | Unknown, call: CallSite) => Value;

export function relationIn(site: Site, value: Value | undefined): Table {
  if (value?.kind === "frame" && value.library === "spark") return tableOf(site, value);
  if (value?.kind !== "unknown" || isBeyondDeclaring(value)) return giveUp(value);
  const own = { ...unknown(value.cause), at: value.at };
  const reason = value.library === "spark" ? own : blamedHere(site, own);
  // The value's cause is the newer one, and names the variable that holds it.
  const { relation = openTable(reason) } = value;
  return { ...relation, open: { qualifiers: relation.open?.qualifiers ?? [], reason } };
}

export function frameOf(site: Site, table: Table): Value {
  if (!table.open) return sparkFrame(site, table);
  const { cause, at } = table.open.reason;
  site.env.run.raisePoints++;
  return { ...unknown(cause), at, fromLibrary: true, library: "spark", relation: table };
}

export function ofTable(change: (table: Table, call: CallSite) => Table): SparkMethod {
  return (frame, call) => frameOf(call, change(relationIn(call, frame), call));
}

/** Makes a method that is one step over the frame's relation. */
export function step(build: (call: CallSite) => Step): SparkMethod {
  return ofTable((table, call) => applyStep(call, table, build(call)));
}

/** Reads the `subset` of a method: one name, or a list or tuple of them. */
export function namesIn(site: Site, subset: Value | undefined): string[] | undefined {
  return subset && (subset.kind === "tuple" ? subset.items : oneOrMany(site, subset)).map(text);
}
