/** Operators and casts on Spark's columns, by the measured table. */
import { atomicNames } from "../../schema/atomic-types.js";
import { dtypeOf } from "../../schema/dtypes.js";
import { type DataType, digitsOf, familyOf, sameType } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, partly, refuse, unknownAt } from "../domain/modelling.js";
import { isMissing } from "../domain/samples.js";
import type { ResolvedColumn, Table, TableColumn } from "../domain/table.js";
import { asNumber, type ColumnExpression, isUnknown, none, type Value } from "../domain/values.js";
import { entryFor, outcomeOf } from "../dtypes/measured.js";
import { requireUsual } from "../dtypes/settings.js";
import { computeSample, mirrored } from "./compute.js";
import { keptAs, sparkColumn, unknownColumn } from "./conversions.js";
import { alwaysFits } from "./decimals.js";
import { expression, literal, opaque, unnamed } from "./names.js";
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
  site.env.run.step(1 + (table.rows.size >> 3));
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

/** One of the operands is a column. Python asks that one, so with the other first they may change places. */
export function columnOperator(site: Site, operator: string, left: Value, right?: Value): ColumnExpression {
  const swapped =
    left.kind !== "expression" && right
      ? (mirrored[operator] ?? (/^[+*&|]$/.test(operator) ? operator : undefined))
      : undefined;
  if (swapped && right) return columnOperator(site, swapped, right, left);
  const operands = [left, ...(right ? [right] : [])].map((each) =>
    each.kind === "unknown" ? opaque(site, each) : literal(site, each),
  );
  const signature = right ? `x ${/^[<>]/.test(operator) ? "<" : operator} y` : `${operator}x`;
  if (!entryFor("spark", site.env.run.target, signature)) giveUp();
  return expression((table) =>
    applied(
      site,
      table,
      signature,
      right || operator === "~" ? operator : "negate",
      operands.map((each) => each.resolve(table)),
    ),
  );
}

export function cast(site: Site, table: Table, from: ResolvedColumn, to: DataType): ResolvedColumn {
  const digits = digitsOf(to);
  if (/char$/.test(familyOf(to))) giveUp();
  const source = from.field && !isUnknown(from.field) ? from.field : undefined;
  const signature = `x.cast('${digits ? "decimal" : typeof to === "string" ? to : ""}')`;
  const isTrivial = source && (source.type === "void" || sameType(source.type, to));
  const measured =
    isTrivial || (digits && source && digitsOf(source.type))
      ? undefined
      : applied(site, table, signature, "cast", [from]);
  const found = measured?.field && !isUnknown(measured.field) ? measured.field : undefined;
  let nullable = isTrivial
    ? source.nullable
    : (found?.nullable ??
      (source?.nullable === true ||
        unknownAt(site, "hint2schema does not know whether this cast can give a null")));
  if (digits && source && !isTrivial) nullable = !alwaysFits(source.type, digits) || source.nullable;
  const field = { type: to, nullable };
  const samples = isTrivial
    ? from.samples
    : found && !digits && measured
      ? measured.samples
      : sparkColumn(site, { ...field, name: "" }, table.rows).samples;
  const printed = typeof to === "string" ? atomicNames(to)?.sql.toUpperCase() : undefined;
  const result = unnamed(
    site,
    { label: none, dtype: dtypeOf(to), field, samples },
    from.text && printed && `CAST(${from.text} AS ${printed})`,
  );
  // A cast of something that has a name keeps it.
  return from.named ? { ...result, label: from.label, named: true } : result;
}
