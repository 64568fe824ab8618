/** The rules for functions of times that take a unit or a duration as text. */
import { type DataType, familyOf, fieldOf, structOf } from "../../schema/types.js";
import { type Site, targetSupports } from "../domain/context.js";
import { giveUp, known, rowNamed, text } from "../domain/modelling.js";
import type { SparkExpression } from "../domain/spark-expression.js";
import type { Field, ResolvedColumn } from "../domain/table.js";
import { anyNullable } from "./coercion.js";
import { withField } from "./columns.js";
import { requireUsualTimes } from "./outcomes.js";
import { nodesIn } from "./plans.js";
import { ofFields, type Rule } from "./rules.js";

const isTime = (type: DataType): boolean => /^(?:date|timestamp|timestamp_ntz|string)$/.test(familyOf(type));

/** Returns the timestamp that a value is cast to. */
function asTimestamp(site: Site, { type }: Field): DataType {
  if (type === "timestamp" || type === "timestamp_ntz") return type;
  requireUsualTimes(site, "timestamp");
  return isTime(type) ? "timestamp" : giveUp();
}

const units = /^(?:year|quarter|month|week|day|dayofyear|hour|minute|second|millisecond|microsecond)$/i;

/** Makes the rule of `timestampadd` or `timestampdiff`, whose first argument is a unit. */
function inUnits(shown: string, result: (site: Site, first: Field, second: Field) => Field): Rule {
  return (site, table, _, args) => {
    if (!units.test(text(args[0]?.literal))) giveUp();
    return ofFields(3, (__, ...fields) => result(site, known(fields[1]), known(fields[2])))(
      site,
      table,
      shown,
      args,
    );
  };
}

const addUnits = inUnits("timestampadd", (site, count, time) => ({
  type: count.type === "integer" ? asTimestamp(site, time) : giveUp(),
  nullable: time.type === "string" || anyNullable([count, time]),
}));

const countUnits = inUnits("timestampdiff", (_, ...times) => ({
  type: times.every(({ type }) => isTime(type)) ? "long" : giveUp(),
  nullable: times.some(({ type }) => type === "string") || anyNullable(times),
}));

const seconds = { millisecond: 0.001, second: 1, minute: 60, hour: 3600, day: 86400, week: 604800 };

/** Reads a duration such as `10 minutes`, in seconds. */
function durationOf({ literal }: ResolvedColumn): number {
  const [, amount, unit = ""] = /^(\d{1,6}) +([a-z]+?)s?$/.exec(text(literal).toLowerCase()) ?? [];
  return Number(amount) * known(rowNamed(seconds, unit));
}

/** A window of time is a struct. It is nullable only if windows overlap, so that a row is in several. */
const timeWindow: Rule = (site, table, name, [time = giveUp(), ...durations]) =>
  withField(site, table, name, () => {
    const isSession = name === "session_window";
    const [length = giveUp(), slide = length, start = 0] = durations.map(durationOf);
    if (durations.length > (isSession ? 1 : 3) || slide > length || start >= slide) giveUp();
    const type = asTimestamp(site, known(time.field));
    const isMarked = isSession || targetSupports(site, "markedTimeWindows");
    return {
      type: structOf([fieldOf("start", type), fieldOf("end", type)]),
      nullable: slide < length,
      metadata: isMarked ? { [isSession ? "spark.sessionWindow" : "spark.timeWindow"]: true } : {},
    };
  });

export const isTimeWindow = (name: string): boolean => name === "window" || name === "session_window";

/** A window of time drops the rows that have no time, and may repeat the others. */
export function hasTimeWindow(site: Site, items: readonly SparkExpression[]): boolean {
  return [...nodesIn(site, items)].some((node) => node.kind === "call" && isTimeWindow(node.name));
}

export const timeRules: Record<string, Rule> = {
  "unit add": addUnits,
  "unit diff": countUnits,
  window: timeWindow,
  session_window: timeWindow,
};
