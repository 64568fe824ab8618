/** The methods of pandas-on-Spark that are window functions in Spark: `cumsum`, `shift`, `head`, `rolling` and their like. */
import { sameType } from "../../../schema/types.js";
import type { CallSite, Site } from "../../domain/context.js";
import {
  argumentsOf,
  giveUp,
  integerOf,
  known,
  refuse,
  rowNamed,
  tableOf,
  text,
} from "../../domain/modelling.js";
import { classOf, isFloatClass } from "../../domain/samples.js";
import type { Table, TableColumn } from "../../domain/table.js";
import { asString, type Frame } from "../../domain/values.js";
import { sparkColumn, typeOf } from "../../relational/conversions.js";
import { removedName } from "../../relational/labels.js";
import { anyRows, shuffled } from "../../relational/rows.js";
import { derive } from "../pandas/derive.js";
import { type Grouping, keyColumns } from "../pandas/grouping/grouping.js";
import { groupsOf } from "../pandas/grouping/groups.js";
import { endRows } from "../pandas/grouping/transforms.js";
import type { Window } from "../pandas/grouping/window-arguments.js";

import { measuredColumn } from "./group-outcomes.js";

/** The parameters of each method that gives a value for each row. */
export const runningSignatures: Record<string, string> = {
  ...Object.fromEntries(["cumsum", "cumprod", "cummax", "cummin"].map((name) => [name, "*"])),
  bfill: "limit",
  ffill: "limit",
  diff: "periods",
  shift: "periods",
  rank: "method ascending",
};

/** The result is a frame of its own, whose columns can be put beside the old ones only by a join. */
function perRow(site: Site, { owner, isSeries }: Grouping, table: Table): Frame {
  if (!isSeries && table.columns.some(({ label }) => label.kind === "tuple")) giveUp();
  return derive(site, owner, shuffled(table), "fresh", isSeries ? "series" : "frame");
}

export function running(grouping: Grouping, call: CallSite, name: string): Frame {
  const given = argumentsOf(call, known(rowNamed(runningSignatures, name)));
  const { values, isSeries } = grouping;
  const method = given.method && text(given.method) !== "average" ? `'${text(given.method)}'` : "";
  integerOf(given.periods ?? given.limit, 1);
  groupsOf(call, grouping);
  const columns = values.columns.flatMap((column) => {
    const result = measuredColumn(call, name, `x.groupby('k').${name}(${method})`, column, values.rows);
    // These describe their result as they do the column, whatever Spark makes of it.
    const isDescribedAlike = /^(?:diff|shift|[fb]fill)$/.test(name);
    if (grouping.keys.some(({ column: key }) => key === column && !asString(key.label))) giveUp();
    const { type, metadata = {} } = known(column.field);
    const differs = !sameType(type, (result && typeOf(result)) ?? type) || Object.keys(metadata).length > 0;
    return isDescribedAlike && differs ? giveUp() : (result ?? []);
  });
  if (columns.length === 0 && (isSeries || values.columns.length > 0)) {
    refuse(call, `\`${name}\` applies to none of the columns that are grouped`);
  }
  return columns.length > 0 ? perRow(call, grouping, { ...values, columns }) : giveUp();
}

export function cumcount(grouping: Grouping, call: CallSite): Frame {
  argumentsOf(call, "ascending");
  groupsOf(call, grouping);
  const column = sparkColumn(call, { name: "", type: "long", nullable: true }, grouping.values.rows);
  return perRow(
    call,
    { ...grouping, isSeries: true },
    { ...grouping.values, columns: [{ ...column, label: removedName, id: undefined }] },
  );
}

/** Models `head` and `tail`, which keep the keys among the columns, and the rows whose key is null. */
export function ends(grouping: Grouping, call: CallSite, name: string): Frame {
  const count = integerOf(argumentsOf(call, "n").n, 5);
  const table = grouping.isChosen ? grouping.values : tableOf(call, grouping.owner);
  return perRow(
    call,
    grouping,
    endRows(table, groupsOf(call, { ...grouping, dropsNulls: false }), name, count),
  );
}

/** The keys of a grouped window come before the levels of the index. */
export function reduceWindow({ grouping, length }: Window, call: CallSite, name: string): Frame {
  const { quantile } = argumentsOf(call, name === "quantile" ? "quantile accuracy" : "*");
  if (name === "quantile" && !isFloatClass(classOf(known(quantile)))) giveUp();
  const { values, isChosen } = grouping;
  const keys = keyColumns(grouping);
  groupsOf(call, grouping);
  // Any column that has the label of a key is left out, unless it was chosen.
  if (!isChosen && grouping.keys.some(({ isOwn }) => !isOwn)) giveUp();
  const signature = `x.rolling(2).${name}(${quantile ? "0.5" : ""})`;
  const columns = values.columns.map((column): TableColumn => {
    const result = known(measuredColumn(call, name, signature, column, values.rows));
    // Only the count of a rolling window ignores `min_periods`.
    return length === undefined ? { ...result, field: { ...known(result.field), nullable: true } } : result;
  });
  const table = {
    ...values,
    columns,
    index: [...keys.map((key) => ({ ...key, id: undefined })), ...values.index],
  };
  return columns.length > 0 ? perRow(call, grouping, keys.length > 0 ? anyRows(table) : table) : giveUp();
}
