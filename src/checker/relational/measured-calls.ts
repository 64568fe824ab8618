/** Resolves operators and functions on Spark's columns by the measured table. */
import { dtypeOf } from "../../schema/dtypes.js";
import { familyOf, typesIn } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, orUndefined, partOrUnknown, refuse } from "../domain/modelling.js";
import { isMissing } from "../domain/samples.js";
import type { ResolvedColumn, Table } from "../domain/table.js";
import { asNumber, asString, isUnknown, none, type Value } from "../domain/values.js";
import { entryFor, kindOfType, outcomeOf, overloadsOf } from "../dtypes/measured.js";
import { fits } from "../dtypes/pandas.js";
import { requireUsual } from "../dtypes/settings.js";
import { computed } from "./columns.js";
import { computeSample } from "./compute.js";
import { keptAs, typeOf, unknownColumn } from "./conversions.js";
import { comparesIntegers, resultField, resultSample } from "./outcomes.js";
import { literalText } from "./printing.js";

/** Applies a row of the table to resolved columns. `literals` are its other arguments. */
export function applyMeasured(
  site: Site,
  table: Table,
  signature: string,
  operator: string,
  operands: readonly ResolvedColumn[],
  literals: readonly Value[] = [],
): ResolvedColumn {
  const { target } = site.env.run;
  site.env.run.step(2 + (table.rows.size >> 3));
  const result = partOrUnknown(site, `hint2schema does not know what \`${operator}\` gives here`, () => {
    const kinds = operands.map(({ field }) => kindOfType(known(field).type));
    const outcome = known(outcomeOf("spark", target, signature, ...kinds));
    if (outcome[0] === "raises") {
      requireUsual(site, "ansi");
      refuse(site, `\`${operator}\` does not apply to ${kinds.join(" and ")} on ${target}`);
    }
    for (const [side, operand] of operands.entries()) {
      // What refuses a map may also refuse one that is inside an array or a struct.
      const hasMap = typesIn(typeOf(operand) ?? "void").some((type) =>
        /^(?:map|variant)$/.test(familyOf(type)),
      );
      const withMap = kinds.map((kind, at) => (at === side || kind === kinds[side] ? "map" : kind));
      if (hasMap && outcomeOf("spark", target, signature, ...withMap)?.[0] === "raises") giveUp();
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
  });
  // The table's names stand for calls on the columns `x0` and `y0`, with the literals 71, q72 and so on.
  const parts: Record<string, string | undefined> = { x0: operands[0]?.text, y0: operands[1]?.text };
  for (const [position, value] of literals.entries()) {
    parts[`7${position + 1}`] = literalText(value);
  }
  const template = entryFor("spark", target, signature)?.name ?? operatorName(operator, operands);
  const name = orUndefined(() =>
    (comparesIntegers(operator, operands) ? undefined : template)?.replace(
      /\b(?:[xy]0|q?7\d|condition)\b/g,
      (part) => known(parts[part.replace("q", "")]),
    ),
  );
  const column = isUnknown(result) ? unknownColumn({ library: "spark" }, table, result) : result;
  return computed(column, name);
}

/** An operator's name is not in the table, because for times Spark prints the function that it stands for. */
function operatorName(operator: string, operands: readonly ResolvedColumn[]): string | undefined {
  const isPlain = operands.every(
    (each) => !/^(?:date|time|interval|void)/.test(familyOf(typeOf(each) ?? "void")),
  );
  if (!isPlain || !/^[-+*%=!<>&|]=?$/.test(operator)) return undefined;
  const symbol = { "==": "=", "&": "AND", "|": "OR" }[operator] ?? operator;
  return operator === "!=" ? "(NOT (x0 = y0))" : `(x0 ${symbol} y0)`;
}

/** Returns the table's signature for an operator. One row serves `<`, `<=`, `>` and `>=`. */
export function operatorSignature(operator: string, operands: number): string {
  return operands === 1 ? `${operator}x` : `x ${/^[<>]=?$/.test(operator) ? "<" : operator} y`;
}

/** One way to call a function or a Column's method. Each parameter takes a column, or else a literal. */
interface Overload {
  signature: string;
  isColumn: boolean[];
}

/** Finds the signature of `F.name` or `x.name` whose literals fit. A method's first argument is its Column. */
export function overloadFor(callee: string, args: readonly Value[]): Overload | undefined {
  for (const [signature, parameters] of overloadsOf("spark", callee)) {
    if (callee.startsWith("x.")) parameters.unshift("x");
    const isColumn = parameters.map((each) => each === "x" || each === "y");
    const allFit = args.every((each, at) => isColumn[at] || fitsLiteral(parameters[at], each));
    if (parameters.length === args.length && allFit) return { signature, isColumn };
  }
  return undefined;
}

function fitsLiteral(parameter: string | undefined, value: Value): boolean {
  if (parameter !== "int") return asString(value) !== undefined;
  return value.kind === "constant" && typeof value.value === "bigint" && fits(value.value, "int32");
}
