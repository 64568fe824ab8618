/** `melt`, `pivot` and `pivot_table` in pandas-on-Spark. */
import { type DataType, fieldOf, isStruct, structOf } from "../../../schema/types.js";
import type { CallSite, Site } from "../../domain/context.js";
import { order } from "../../domain/keys.js";
import {
  argumentsOf,
  giveUp,
  items,
  known,
  makeFrame,
  refuse,
  text,
  unknownAt,
} from "../../domain/modelling.js";
import { classOf } from "../../domain/samples.js";
import type { Field, Table, TableColumn } from "../../domain/table.js";
import { constant, type Frame, tuple, type Value } from "../../domain/values.js";
import { kindOfType } from "../../dtypes/measured.js";
import { isOn } from "../../dtypes/settings.js";
import { castField, widerType } from "../../relational/coercion.js";
import { keptAs, sparkColumn, sparkDefaultIndex, typeOf } from "../../relational/conversions.js";
import { fillAll } from "../../relational/fill.js";
import { columnNamed, plainLabel, requireDistinct, sparkName } from "../../relational/labels.js";
import { relationIn } from "../pandas/combining/merge-arguments.js";
import { groupingOf, usualOptions } from "../pandas/grouping/grouping.js";
import { groupsOf } from "../pandas/grouping/groups.js";
import { type Melting, readMelt, variableSamples } from "../pandas/reshaping/melt-arguments.js";
import { pivotValues } from "../pandas/reshaping/pivot.js";
import { aggregatedColumn } from "./group-reductions.js";
import { fromField, joinedColumn, sparkSamples } from "./joining.js";

const library = "pandas-on-spark";

/** The values go through an array of structs, in the order of the frame's columns. */
function meltedField(site: Site, { table, named, melted }: Melting): Field {
  // Under ANSI rules, text among the named columns makes text of all.
  const isText = isOn(site, "ansi") && named.some((column) => known(typeOf(column)) === "string");
  const structs = table.columns
    .filter((column) => melted.includes(column))
    .map((column): DataType => {
      const own = known(column.field);
      const { type, nullable } = isText ? castField(site, own, "string") : own;
      return Object.keys(own.metadata ?? {}).length > 0
        ? giveUp()
        : structOf([fieldOf("value", type, known(nullable))]);
    });
  const fieldIn = (type: DataType): Field => known(isStruct(type) ? type.fields[0] : undefined);
  const kind = (type: DataType): string => kindOfType(fieldIn(type).type);
  const common = structs.reduce(
    (a, b) =>
      widerType(site, a, b) ?? refuse(site, `\`melt\` cannot put ${kind(a)} and ${kind(b)} in one column`),
  );
  return { type: fieldIn(common).type, nullable: fieldIn(common).nullable };
}

/** Models the function. The method passes its frame as the first argument. */
export function melt(call: CallSite): Frame {
  const melting = readMelt(call, argumentsOf(call, "frame id_vars value_vars var_name value_name"), library);
  const { kept, melted, variable, value, repeated } = melting;
  const rows = { ...repeated.rows, ordered: false };
  const field = meltedField(call, melting);
  // It uses this name for the array.
  if (melting.table.columns.some(({ label }) => sparkName(call, label).toLowerCase() === "pairs")) giveUp();
  const columns = [
    ...kept.map((column) => joinedColumn(call, column, { taking: repeated, isOptional: false })),
    fromField(variable, { type: "string", nullable: false }, variableSamples(melting)),
    fromField(
      value,
      field,
      melted.flatMap(sparkSamples).map((sample) => keptAs(sample, field.type)),
    ),
  ];
  return makeFrame(
    call,
    library,
    "frame",
    requireDistinct(call, { index: [sparkDefaultIndex(rows)], columns, rows }),
  );
}

interface Pivot {
  index: readonly Value[];
  key: Value | undefined;
  values: Value | undefined;
  func: string;
  filling?: Value;
}

/** Spark runs a job to find the values of the key, so source has to show them. */
function pivoted(site: Site, frame: Frame, { index, key, values, func, filling }: Pivot): Frame {
  const table: Table = frame.form === "frame" ? relationIn(site, frame, library) : giveUp();
  const named = (label: Value | undefined): TableColumn => columnNamed(site, table, plainLabel(label));
  const [levels, spread] = [index.map(named), named(key)];
  const sources = values?.kind === "list" ? items(site, values).map(named) : [named(values)];
  if (
    new Set([...levels, spread, ...sources]).size <= levels.length + sources.length ||
    levels.length === 0
  ) {
    giveUp();
  }
  if (
    !sources.every((column) =>
      /^(?:byte|short|integer|long|float|double|decimal)$/.test(kindOfType(known(typeOf(column)))),
    )
  ) {
    refuse(site, "pandas-on-Spark can only pivot values that are numbers");
  }
  const labels = pivotValues(site, spread, table).map(({ label }) => label);
  // It finds its way among several values by the underscores in the names that Spark gives.
  const parts = [...labels, ...sources.map(({ label }) => label)].map((label) => sparkName(site, label));
  const isListed = values?.kind === "list";
  if (
    parts.some((part) => /[`.]/.test(part) || (sources.length > 1 && part.includes("_"))) ||
    (isListed && labels.length === 0)
  ) {
    giveUp();
  }
  if (filling && !/^(?:int|float)$/.test(classOf(filling) ?? "")) giveUp();
  const keys = levels.map((column) => ({ column, isOwn: true }));
  const grouping = groupingOf(frame, table, keys, { ...usualOptions, dropsNulls: false });
  const groups = groupsOf(site, grouping);
  const inOrder = sources.toSorted((a, b) =>
    known(order(constant(sparkName(site, a.label)), constant(sparkName(site, b.label)))),
  );
  const columns = inOrder.flatMap((source) => {
    const type = known(typeOf(aggregatedColumn(site, grouping, groups, source, func)));
    if (typeof type !== "string") giveUp();
    const column = {
      ...sparkColumn(site, { name: "", type, nullable: true }, groups.rows),
      id: undefined,
    };
    return labels.map((label) => ({ ...column, label: isListed ? tuple([source.label, label]) : label }));
  });
  const all = { index: [], columns: [...groups.index, ...columns], rows: groups.rows };
  const filled = (filling ? fillAll(site, all, filling) : all).columns;
  // The filling reaches the keys too, while pandas-on-Spark describes them as they were.
  if (groups.index.some(({ field }, at) => known(field).nullable !== known(filled[at]?.field).nullable)) {
    giveUp();
  }
  const result = {
    ...all,
    index: filled.slice(0, levels.length),
    columns: filled.slice(levels.length),
    labelNames: unknownAt(site, "its labels have a name"),
  };
  return makeFrame(site, library, "frame", requireDistinct(site, result));
}

export function pivotTable(frame: Frame, call: CallSite): Frame {
  const given = argumentsOf(call, "values index columns aggfunc fill_value");
  if (given.index?.kind === "constant") {
    refuse(call, "pandas-on-Spark takes only a list for the `index` of `pivot_table`");
  }
  const index = given.index?.kind === "list" ? items(call, given.index) : giveUp();
  const func = given.aggfunc ? text(given.aggfunc) : "mean";
  return pivoted(call, frame, {
    index,
    key: given.columns,
    values: given.values,
    func,
    filling: given.fill_value,
  });
}

export function pivot(frame: Frame, call: CallSite): Frame {
  const { index, columns, values } = argumentsOf(call, "index columns values");
  return pivoted(call, frame, { index: [plainLabel(index)], key: columns, values, func: "first" });
}
