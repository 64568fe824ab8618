/** The methods of pandas and pandas-on-Spark series. A new one is a row in this table. */
import { argumentsOf, flag, giveUp, items, type Method, oneOrMany, tableOf } from "../../domain/modelling.js";
import { asInteger, integer, isNone, none } from "../../domain/values.js";
import { plainLabel } from "../../relational/labels.js";
import { sorted, withoutNulls } from "../../relational/rows.js";
import { derive } from "./derive.js";
import { eachColumn, elementwise } from "./series.js";
import { ofBoth, ofRows, withoutRows } from "./shared-methods.js";

export const seriesMethods: Record<string, Method> = {
  ...ofBoth,
  sort_values: ofRows("* ascending inplace na_position", (table, { ascending }, _, call) =>
    sorted(table, table.columns, flag(call, ascending, true)),
  ),
  dropna: ofRows("* inplace", (table) => withoutNulls(table, table.columns, "any")),
  drop: (frame, call) =>
    frame.library === "pandas"
      ? derive(
          call,
          frame,
          withoutRows(tableOf(call, frame), oneOrMany(call, argumentsOf(call, "labels").labels)),
        )
      : giveUp(),
  round(frame, call) {
    const { decimals } = argumentsOf(call, "decimals");
    return decimals && asInteger(decimals) === undefined
      ? giveUp(decimals)
      : elementwise(call, frame, decimals ? "x.round(int)" : "x.round()", "round");
  },
  isin(frame, call) {
    const { values = none } = argumentsOf(call, "values");
    const all =
      values.kind === "list" || values.kind === "tuple"
        ? items(call, values)
        : values.kind === "constant"
          ? giveUp()
          : [];
    return elementwise(call, frame, "x.isin([v])", "isin", ...(all.length > 1000 ? [] : all));
  },
  between(frame, call) {
    const { left, right } = argumentsOf(call, "left right");
    return left && right && left.kind !== "frame" && right.kind !== "frame"
      ? elementwise(call, frame, "x.between(v, v)", "between", left, right)
      : giveUp();
  },
  rename(frame, call) {
    const { index: name = none } = argumentsOf(call, "index");
    return eachColumn(call, frame, (column) => ({
      ...column,
      label: isNone(name) ? none : plainLabel(name),
    }));
  },
  to_frame(frame, call) {
    const { name } = argumentsOf(call, "name");
    const table = tableOf(call, frame);
    const columns = table.columns.map((column) => ({
      ...column,
      label: name ? plainLabel(name) : isNone(column.label) ? integer(0) : column.label,
    }));
    return derive(call, frame, { ...table, columns }, "view", "frame");
  },
};
