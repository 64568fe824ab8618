/** The operands of an operation on a series, and what the measured tables call them. */
import { familyOf } from "../../schema/types.js";
import { isAnyFloat } from "../domain/choices.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, refuse } from "../domain/modelling.js";
import { classesOf, classOf, isNaNValue } from "../domain/samples.js";
import type { TableColumn } from "../domain/table.js";
import { asInteger, isUnknown, type Library, none, type Value } from "../domain/values.js";
import { kindOfType, outcomeOf } from "../dtypes/measured.js";
import { fits } from "../dtypes/pandas.js";

/** A column, or one value for all rows. */
export type Operand = TableColumn | Value;

export interface Operation {
  /** The key of the operation in the measured table. */
  signature: string;
  /** The name of the operation in `computeSample`, and in messages. */
  operator: string;
  /** The first two are those of the signature. Any further ones are literals of the second one's kind. */
  operands: readonly Operand[];
}

export const isColumn = (operand: Operand): operand is TableColumn => "samples" in operand;

export const operandAt = (operand: Operand, row: number): Value =>
  isColumn(operand) ? (operand.samples[row] ?? none) : operand;

export const inNanoseconds = (dtype: string): string => dtype.replace(/\[(?:s|ms|us)\]/, "[ns]");

function literalKind(value: Value, library: Library): string {
  if (library === "pandas" && (isNaNValue(value) || isAnyFloat(value))) return "=float";
  const kind = classOf(value) ?? giveUp(value);
  if (value.kind === "scalar" && value.zone) giveUp();
  if (kind === "int" && library !== "pandas") {
    return fits(asInteger(value) ?? giveUp(), "int32") ? "=int" : "=long";
  }
  return `=${library === "pandas" ? ({ Timestamp: "datetime", Timedelta: "timedelta" }[kind] ?? kind) : kind}`;
}

/** Returns the name of the operand's row or column in the table. */
export function kindOf(operand: Operand, library: Library = "pandas"): string {
  if (!isColumn(operand)) return literalKind(operand, library);
  const dtype = inNanoseconds(known(operand.dtype));
  if (library !== "pandas") return `${kindOfType(known(operand.field).type)}/${dtype}`;
  if (dtype !== "object") return dtype;
  const declared =
    operand.field && { string: "str", date: "date", decimal: "Decimal" }[familyOf(known(operand.field).type)];
  const [only, other] = classesOf(operand.samples);
  return `object/${declared ?? (other === undefined && !operand.samples.some(isUnknown) ? only : giveUp(operand.samples.find(isUnknown)))}`;
}

export function unsupported(site: Site, { operator }: Operation, kinds: string[]): never {
  const shown = kinds.slice(0, 2).map((kind) => kind.replace(/^=|^object\/|\/.*/g, ""));
  return refuse(site, `\`${operator}\` does not apply to ${shown.join(" and ")} on ${site.env.run.target}`);
}

/** Returns the table's outcome for an operation, with the kinds of its operands. */
export function measuredOutcome(
  site: Site,
  library: Library,
  { signature, operands }: Operation,
): { outcome: string[]; kinds: string[] } {
  const kinds = operands.map((operand) => kindOf(operand, library));
  if (kinds.slice(2).some((kind) => kind !== kinds[1])) giveUp();
  return { outcome: known(outcomeOf(library, site.env.run.target, signature, kinds[0], kinds[1])), kinds };
}
