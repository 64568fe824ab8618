/** The arguments of `agg`: which reduction is applied to which column, and what each result is called. */
import type { CallSite, Site } from "../../../domain/context.js";
import { keyOf } from "../../../domain/keys.js";
import { argumentsOf, entries, giveUp, items, known, rowNamed, text } from "../../../domain/modelling.js";
import { attributeIn, newObject } from "../../../domain/objects.js";
import type { Table, TableColumn } from "../../../domain/table.js";
import { constant, tuple, type Value } from "../../../domain/values.js";
import { columnNamed, plainLabel } from "../../../relational/labels.js";
import type { Grouping } from "./grouping.js";

export interface Aggregation {
  column: TableColumn;
  /** The name of the reduction, or else a function that pandas calls for each group. */
  how: string | Value;
  label: Value;
}

/** pandas takes these functions for its own methods. */
const aliases: Record<string, string> = {
  ...Object.fromEntries(["sum", "min", "max"].map((name) => [`builtins.${name}`, name])),
  ...Object.fromEntries(
    ["sum", "prod", "min", "max", "mean", "median", "std", "var"].map((name) => [`numpy.${name}`, name]),
  ),
};

export function reductionName({ owner }: Pick<Grouping, "owner">, func: Value): string {
  return func.kind === "ref" && owner.library === "pandas" ? known(rowNamed(aliases, func.name)) : text(func);
}

/** A list labels a function by its name, which we do not follow. Anywhere else, pandas can be given one. */
export function reductionOrFunction(grouping: Grouping, func: Value): Aggregation["how"] {
  const isCalled =
    func.kind === "function" ||
    (func.kind === "method" && func.receiver.kind === "constant") ||
    (func.kind === "ref" && /^builtins\.(?:len|list)$/.test(func.name));
  return isCalled && grouping.owner.library === "pandas" ? func : reductionName(grouping, func);
}

export const nameOf = ({ how }: Aggregation): string => (typeof how === "string" ? how : giveUp());

/** Models `NamedAgg`, which both libraries have. */
export function namedAggregation(call: CallSite): Value {
  const { column, aggfunc } = argumentsOf(call, "column aggfunc");
  return column && aggfunc ? newObject(call, "NamedAgg", { column, aggfunc }) : giveUp();
}

function pairIn(site: Site, value: Value): readonly Value[] {
  if (value.kind === "tuple" && value.items.length === 2) return value.items;
  const isNamed = value.kind === "object" && value.of === "NamedAgg";
  return isNamed ? ["column", "aggfunc"].map((name) => known(attributeIn(site, value, name))) : giveUp(value);
}

/** Reads `agg(total=("qty", "sum"))`, or for a series `agg(total="sum")`. */
export function namedAggregations(call: CallSite, grouping: Grouping, source: Table): Aggregation[] {
  if (call.keywords.size === 0 || [...call.keywords.keys()].some((name) => /^(?:func|engine)/.test(name))) {
    giveUp();
  }
  return [...call.keywords].map(([label, given]) => {
    const [key, func] = grouping.isSeries ? [undefined, given] : pairIn(call, given);
    const column = key ? columnNamed(call, source, plainLabel(key)) : known(grouping.values.columns[0]);
    return { column, how: reductionOrFunction(grouping, known(func)), label: constant(label) };
  });
}

/** Reads one reduction, a list or a dict. If there is a list anywhere, the labels of a frame get a second level. */
export function listedAggregations(
  site: Site,
  grouping: Grouping,
  source: Table,
  func: Value,
): Aggregation[] {
  if (func.kind === "dict" && grouping.isSeries) giveUp();
  const chosen: (readonly [TableColumn, Value])[] =
    func.kind === "dict"
      ? entries(site, func).map(([key, each]) => [columnNamed(site, source, plainLabel(key)), each])
      : grouping.values.columns.map((column) => [column, func]);
  const hasLists = chosen.some(([, each]) => each.kind === "list");
  const all = chosen.flatMap(([column, funcs]) => {
    const listed = funcs.kind === "list" ? items(site, funcs) : [funcs];
    return (listed.length > 0 ? listed : giveUp()).map((each) => {
      if (!hasLists) return { column, how: reductionOrFunction(grouping, each), label: column.label };
      const name = reductionName(grouping, each);
      const label = grouping.isSeries ? constant(name) : tuple([plainLabel(column.label), constant(name)]);
      return { column, how: name, label };
    });
  });
  return all.length === 0 || new Set(all.map(({ label }) => keyOf(label))).size < all.length ? giveUp() : all;
}
