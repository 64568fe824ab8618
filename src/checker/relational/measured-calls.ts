/** Operators and functions on Spark's columns, by the measured table. */
import { dtypeOf } from "../../schema/dtypes.js";
import { familyOf } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { known, partly, refuse } from "../domain/modelling.js";
import { isMissing } from "../domain/samples.js";
import type { ResolvedColumn, Table, TableColumn } from "../domain/table.js";
import { asNumber, asString, isUnknown, none, type Value } from "../domain/values.js";
import { entryFor, outcomeOf, signaturesOf } from "../dtypes/measured.js";
import { fits } from "../dtypes/pandas.js";
import { requireUsual } from "../dtypes/settings.js";
import { unnamed } from "./columns.js";
import { computeSample } from "./compute.js";
import { keptAs, unknownColumn } from "./conversions.js";
import { kindOfType, resultField, resultSample } from "./outcomes.js";

/** An operation of the table on resolved columns. `literals` are its other arguments, as Spark prints them. */
export function applied(
  site: Site,
  table: Table,
  signature: string,
  operator: string,
  operands: readonly ResolvedColumn[],
  literals: readonly Value[] = [],
): ResolvedColumn {
  const { target } = site.env.run;
  site.env.run.step(2 + (table.rows.size >> 3));
  const column = partly(
    site,
    `hint2schema does not know what \`${operator}\` gives here`,
    (): TableColumn => {
      const kinds = operands.map(({ field }) => kindOfType(known(field).type));
      const outcome = known(outcomeOf("spark", target, signature, ...kinds));
      if (outcome[0] === "raises") {
        requireUsual(site, "ansi");
        refuse(site, `\`${operator}\` does not apply to ${kinds.join(" and ")} on ${target}`);
      }
      const field = resultField(site, operator, outcome, operands);
      const samples = Array.from({ length: table.rows.size }, (_, row) => {
        const inputs = operands.map(({ samples }) => samples[row] ?? none);
        // Spark orders NaN above all numbers, and does not count it as missing.
        const hasNaN = inputs.some((sample) => isMissing(sample) && asNumber(sample) !== undefined);
        const sample = hasNaN ? undefined : computeSample(operator, inputs, "sql", false, field.type);
        return sample ? keptAs(sample, field.type) : resultSample(site, operator, field, inputs, outcome);
      });
      return { label: none, dtype: dtypeOf(field.type), field, samples };
    },
  );
  const parts: Record<string, string | undefined> = { x0: operands[0]?.text, y0: operands[1]?.text };
  for (const [position, value] of literals.entries()) {
    parts[`7${position + 1}`] = value.kind === "constant" ? String(value.value) : undefined;
  }
  const template = entryFor("spark", target, signature)?.name ?? operatorName(operator, operands);
  let isKnown = true;
  const name = template?.replace(
    /\b(?:[xy]0|q?7\d|condition)\b/g,
    (part) => parts[part.replace("q", "")] ?? ((isKnown = false), ""),
  );
  return unnamed(
    site,
    isUnknown(column) ? unknownColumn({ library: "spark" }, table, column) : column,
    isKnown ? name : undefined,
  );
}

/** An operator's name is not in the table, because for times Spark prints the function that it stands for. */
function operatorName(operator: string, operands: readonly ResolvedColumn[]): string | undefined {
  const isPlain = operands.every(
    ({ field }) => field && !isUnknown(field) && !/^(?:date|time|interval|void)/.test(familyOf(field.type)),
  );
  if (!isPlain || !/^[-+*%=!<>&|]=?$/.test(operator)) return undefined;
  return operator === "!="
    ? "(NOT (x0 = y0))"
    : `(x0 ${{ "==": "=", "&": "AND", "|": "OR" }[operator] ?? operator} y0)`;
}

/** The table's signature for an operator. It has one row for all four orders. */
export function operatorSignature(operator: string, operands: number): string {
  return operands === 1 ? `${operator}x` : `x ${/^[<>]=?$/.test(operator) ? "<" : operator} y`;
}

/** One way to call a function or a Column's method. A parameter is a `column`, or a literal `int` or `str`. */
export interface Overload {
  signature: string;
  parameters: string[];
}

/** A method's first parameter is the Column itself. */
export function overloadsOf(name: string, form: "function" | "method"): Overload[] {
  const start = `${form === "method" ? "x" : "F"}.${name}(`;
  return signaturesOf("spark", start).map((signature) => {
    const written = [
      ...(form === "method" ? ["x"] : []),
      ...signature.slice(start.length, -1).split(", ").filter(Boolean),
    ];
    return { signature, parameters: written.map((each) => (/^[xy]$/.test(each) ? "column" : each)) };
  });
}

export function fitsLiteral(parameter: string | undefined, value: Value): boolean {
  if (parameter !== "int") return asString(value) !== undefined;
  return value.kind === "constant" && typeof value.value === "bigint" && fits(value.value, "int32");
}
