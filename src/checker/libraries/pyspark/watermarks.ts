/** `withWatermark`, which leaves a batch as it is, and marks the column of a stream. */
import type { Site } from "../../domain/context.js";
import { argumentsOf, giveUp, known, rowNamed, text, unknownAt } from "../../domain/modelling.js";
import type { Table } from "../../domain/table.js";
import { isUnknown } from "../../domain/values.js";
import { pathOf } from "../../relational/build.js";
import { byPath, columnsLike } from "../../relational/names.js";
import { ancestorsOf } from "../../relational/plans.js";
import { ofTable } from "./relations.js";

const mark = "spark.watermarkDelayMs";
const milliseconds: Record<string, number> = {
  millisecond: 1,
  second: 1e3,
  minute: 6e4,
  hour: 36e5,
  day: 864e5,
  week: 6048e5,
};

function delayOf(threshold: string): number {
  const [, count, unit = ""] =
    /^\s*(?:interval\s+)?(\d+)\s+([a-z]+?)s?\s*$/.exec(threshold.toLowerCase()) ?? [];
  return Number(count) * known(rowNamed(milliseconds, unit));
}

function isStream(site: Site, table: Table): boolean {
  const sources = [...ancestorsOf(site, table)].map(({ plan }) =>
    plan ? plan.streams : unknownAt(site, "it may be a stream"),
  );
  return sources.includes(true) || known(sources.find(isUnknown) ?? false);
}

export const withWatermark = ofTable((table, call) => {
  const { eventTime, delayThreshold } = argumentsOf(call, "eventTime delayThreshold");
  const delay = (): number => delayOf(text(delayThreshold));
  // Of a batch, Spark checks the delay, and does not even ask that it has the column.
  if (!isUnknown(delayThreshold)) delay();
  if (!/^[a-z_][\w.]*$/i.test(text(eventTime))) giveUp();
  if (!isStream(call, table)) return columnsLike(table, text(eventTime)).length > 1 ? giveUp() : table;
  const { id, field: time } = byPath(call, table, pathOf(text(eventTime)));
  if (!id || known(time).type !== "timestamp") giveUp();
  const columns = table.columns.map((column) => {
    const field = known(column.field);
    const others = Object.fromEntries(Object.entries(field.metadata ?? {}).filter(([key]) => key !== mark));
    return {
      ...column,
      field: {
        ...field,
        metadata: column.id === id ? { ...others, [mark]: delay() } : others,
      },
    };
  });
  return { ...table, columns, plan: { inputs: [table], isTransparent: true } };
});
