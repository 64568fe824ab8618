/** The numbers, dates and intervals that SQL text can have. One that Spark may refuse gives up. */
import type { Sql } from "../../parser/index.js";
import { intervalUnits } from "../../schema/atomic-types.js";
import { type DataType, decimalOf } from "../../schema/types.js";
import { type Site, targetSupports } from "../domain/context.js";
import { giveUp, known, rowNamed } from "../domain/modelling.js";
import { scalar } from "../domain/samples.js";
import type { SparkExpression } from "../domain/spark-expression.js";
import { constant, type Value } from "../domain/values.js";
import { fits } from "../dtypes/pandas.js";
import { timestampType } from "../dtypes/settings.js";
import { dateValue, decimalValue } from "../dtypes/written-values.js";
import { anyValue } from "./conversions.js";
import { doubleText } from "./printing.js";

function typed({ at }: Site, type: DataType, text?: string, value: Value = anyValue(type)): SparkExpression {
  return { kind: "literal", at, value, typed: { type, text } };
}

const integerSuffixes = { y: ["byte", "int8"], s: ["short", "int16"], l: ["long", "int64"] } as const;

export function numberLiteral(site: Site, written: string): SparkExpression {
  const [, digits = "", suffix = ""] =
    /^(.*?)(bd|[yslfd])?$/.exec(written.toLowerCase().replace(/\s/g, "")) ?? [];
  const sized = rowNamed(integerSuffixes, suffix);
  if (/^-?\d+$/.test(digits) && (sized || !suffix)) {
    const value = BigInt(digits);
    if (sized) {
      return fits(value, sized[1]) ? typed(site, sized[0], String(value), constant(value)) : giveUp();
    }
    if (fits(value, "int64")) return { kind: "literal", at: site.at, value: constant(value) };
  }
  if (suffix === "f" || suffix === "d" || (!suffix && digits.includes("e"))) {
    const value = Number(digits);
    if (!Number.isFinite(suffix === "f" ? Math.fround(value) : value)) giveUp();
    // A float prints as the double does only while it has few digits.
    const isShort =
      Number(value.toPrecision(6)) === value && Math.abs(value) < 1e7 && Math.abs(value) > 1e-30;
    if (suffix === "f") return typed(site, "float", isShort ? doubleText(value) : undefined, constant(value));
    return { kind: "literal", at: site.at, value: constant(value) };
  }
  const value = known(decimalValue(digits));
  const [before, scale] = known(value.digits);
  if (before + scale > 38) giveUp();
  const plain = digits
    .replace(/^(-?)0*(?=\d)/, "$1")
    .replace(/^(-?)\./, "$10.")
    .replace(/\.$/, "");
  const isPrintedSo = !/e|^-?0\.0{6}|^-[0.]*$/.test(plain);
  return typed(site, decimalOf(Math.max(1, before + scale), scale), isPrintedSo ? plain : undefined, value);
}

/** Reads `DATE '2020-01-01'` and the like. */
export function typedLiteral(site: Site, type: string, text: string): SparkExpression {
  if (type === "x") {
    const hex = /^(?:[\da-f]{2})*$/i.test(text) ? text.toUpperCase() : giveUp();
    return typed(site, "binary", `X'${hex}'`);
  }
  if (type === "interval") {
    const parts = text
      .trim()
      .toLowerCase()
      .replace(/^interval\s+/, "")
      .split(/\s+/);
    const amounts = parts.filter((_, at) => at % 2 === 0);
    const unitAfter = (at: number): string => known(parts[2 * at + 1]).replace(/s$/, "");
    return intervalOf(
      site,
      amounts.map((amount, at) => ({ amount, unit: unitAfter(at) })),
    );
  }
  const padded = text.trim().replace(/(?<=-)\d(?!\d)/g, "0$&");
  const value = known(dateValue(padded.replace(/(?<=\.\d{3})\d{1,3}$/, "")));
  const day = padded.slice(0, 10);
  if (type === "date") return typed(site, type, `DATE '${day}'`, scalar("date", { value }));
  const zoned = { timestamp_ltz: "timestamp", timestamp_ntz: "timestamp_ntz" } as const;
  const named = targetSupports(site, "localTimestamps") ? rowNamed(zoned, type) : undefined;
  const time = type === "timestamp" ? timestampType(site) : known(named);
  // The session's zone can move a time that it skips, and how a fraction prints depends on its zeros.
  const clock = new Date(value).toISOString().slice(11, 19);
  const printed = `${time.toUpperCase()} '${day} ${clock}'`;
  return typed(site, time, padded.includes(".") ? undefined : printed);
}

const countedAs = { week: "day", millisecond: "second", microsecond: "second" };

/** The type goes from the largest unit to the smallest. */
function intervalOf(site: Site, parts: readonly { amount: string; unit: string }[]): SparkExpression {
  const units = parts.map(({ amount, unit }) => {
    const pattern = unit === "second" ? /^[-+]?\d{1,9}(?:\.\d{1,6})?$/ : /^[-+]?\d{1,7}$/;
    return pattern.test(amount) ? (rowNamed(countedAs, unit) ?? unit) : giveUp();
  });
  const family = Object.values(intervalUnits).find((all) => units.every((unit) => all.includes(unit)));
  const [from, ...rest] = known(family).filter((unit) => units.includes(unit));
  const [{ amount, unit } = giveUp(), second] = parts;
  const count = Number(amount) * (unit === "week" ? 7 : 1);
  const digits = String(Math.abs(count)).padStart(/^(?:hour|minute|second)$/.test(unit) ? 2 : 1, "0");
  const isPlain = !second && Number.isInteger(count) && !/^mi.*second$/.test(unit);
  const text = `INTERVAL '${count < 0 ? "-" : ""}${digits}' ${known(from).toUpperCase()}`;
  const type = `interval ${from}${rest.length > 0 ? ` to ${rest.at(-1)}` : ""}` as const;
  return typed(site, type, isPlain ? text : undefined);
}

/** The forms of `INTERVAL '1-2' YEAR TO MONTH` and its like. */
const spans: Record<string, RegExp> = {
  "year to month": /^[-+]?\d{1,7}-(?:0?\d|1[01])$/,
  "day to hour": /^[-+]?\d{1,7} (?:[01]?\d|2[0-3])$/,
  "day to minute": /^[-+]?\d{1,7} (?:[01]?\d|2[0-3]):[0-5]?\d$/,
  "day to second": /^[-+]?\d{1,7} (?:[01]?\d|2[0-3]):[0-5]?\d:[0-5]?\d(?:\.\d{1,9})?$/,
  "hour to minute": /^[-+]?\d{1,7}:[0-5]?\d$/,
  "hour to second": /^[-+]?\d{1,7}:[0-5]?\d:[0-5]?\d(?:\.\d{1,9})?$/,
  "minute to second": /^[-+]?\d{1,7}:[0-5]?\d(?:\.\d{1,9})?$/,
};

export function intervalLiteral(
  site: Site,
  parts: readonly Sql.IntervalPart[],
  to?: string,
): SparkExpression {
  if (to === undefined) return intervalOf(site, parts);
  const { amount, unit, quoted } = known(parts[0]);
  const span = `${unit} to ${to}`;
  return quoted && rowNamed(spans, span)?.test(amount) ? typed(site, `interval ${span}`) : giveUp();
}
