/** Unions, intersections and differences: the columns of two relations, paired and widened. */
import { dtypeOf } from "../../schema/dtypes.js";
import { asNullable, type DataType, isStruct, sameType, typesIn } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, partOrUnknown, refuse, text } from "../domain/modelling.js";
import { classOf } from "../domain/samples.js";
import { type Field, type Openness, someRows, type Table, type TableColumn } from "../domain/table.js";
import { isUnknown, none, type Unknown, type Value } from "../domain/values.js";
import { columnName } from "../dtypes/casts.js";
import { sameName } from "../dtypes/settings.js";
import { allNullable, anyNullable, commonFields } from "./coercion.js";
import { requireComparable, unresolved } from "./columns.js";
import { keptAs, sparkColumn, typeOf } from "./conversions.js";
import { missingColumn } from "./labels.js";
import { openTable } from "./plans.js";
import { anyRows, shuffled } from "./rows.js";

export interface SetOperation {
  operator: "union" | "intersect" | "except";
  other: Table;
  /** Pairs the columns by their names, and not their positions. With `padded`, a side may lack some. */
  pairing?: "names" | "padded";
}

type Pair = readonly [left: TableColumn, right: TableColumn];

function byPosition(site: Site, left: Table, right: Table): Pair[] {
  const [own, other] = [left.columns.length, right.columns.length];
  if (own !== other) refuse(site, `the first frame has ${own} columns, and the second has ${other}`);
  return left.columns.map((column, at) => [column, known(right.columns[at])]);
}

/** Lists the names of all fields inside a column, which Spark pairs by name as well. */
function fieldNames(column: TableColumn): string {
  const structs = typesIn(typeOf(column) ?? "void").filter(isStruct);
  return JSON.stringify(structs.map(({ fields }) => fields.map(({ name }) => name)));
}

function byName(site: Site, left: Table, right: Table, isPadded: boolean): Pair[] {
  const partnerIn = (table: Table, column: TableColumn): TableColumn | undefined => {
    const [found, second] = table.columns.filter(({ label }) =>
      sameName(site, text(label), text(column.label)),
    );
    return second
      ? refuse(site, `more than one column is named ${JSON.stringify(text(column.label))}`)
      : found;
  };
  const nulls = ({ label, field }: TableColumn, { rows }: Table): TableColumn => {
    const padding = field && !isUnknown(field) ? { type: field.type, nullable: true } : field;
    return { label, dtype: "object", field: padding, samples: Array<Value>(rows.size).fill(none) };
  };
  const pairs = left.columns.map((column): Pair => {
    const partner = partnerIn(left, column) && partnerIn(right, column);
    if (partner) return fieldNames(partner) === fieldNames(column) ? [column, partner] : giveUp();
    const names = right.columns.map(({ label }) => text(label));
    return isPadded
      ? [column, nulls(column, right)]
      : missingColumn(site, JSON.stringify(text(column.label)), names);
  });
  const extra = right.columns.filter((column) => partnerIn(right, column) && !partnerIn(left, column));
  if (extra[0] && !isPadded) refuse(site, `only the second frame has ${columnName(extra[0])}`);
  return [...pairs, ...extra.map((column): Pair => [nulls(column, left), column])];
}

/** Whether two types differ only in what can be null, and in the case and metadata of their fields. */
function isAlike(a: DataType, b: DataType): boolean {
  const shown = (type: DataType): string =>
    JSON.stringify(asNullable(type), (key, value: unknown) =>
      key === "metadata" ? undefined : value,
    ).toLowerCase();
  return shown(a) === shown(b);
}

const verbs = { union: "union", intersect: "intersection", except: "difference" };

/** Returns the fields of a pair, cast to the type that they share. */
function widened(site: Site, { operator }: SetOperation, [left, right]: Pair): Field[] | Unknown {
  return partOrUnknown(site, `hint2schema does not know what type ${columnName(left)} gets`, () =>
    commonFields(site, `the ${verbs[operator]} in ${columnName(left)}`, [
      known(left.field),
      known(right.field),
    ]),
  );
}

function samplesAs(site: Site, column: TableColumn, field: Field): readonly Value[] {
  if (sameType(known(column.field).type, field.type)) return column.samples;
  const [any = none] = sparkColumn(site, { ...field, name: "" }, someRows()).samples;
  return column.samples.map((sample) => (classOf(sample) === "str" ? any : keptAs(sample, field.type)));
}

/** `castsAny` says whether Spark has to cast some column. It then casts each whose type differs at all. */
function combined(
  site: Site,
  { operator }: SetOperation,
  [left, right]: Pair,
  [a, b]: Field[],
  castsAny: boolean | Unknown,
): TableColumn {
  const [own, common] = [known(left.field), known(a)];
  const isCast = !sameType(own.type, common.type) && (!isAlike(own.type, common.type) || known(castsAny));
  const both = [common, known(b)];
  const field = {
    type: isCast || operator === "union" ? common.type : own.type,
    nullable:
      operator === "except" ? common.nullable : (operator === "union" ? anyNullable : allNullable)(both),
    metadata: isCast ? undefined : own.metadata,
  };
  const samples = (operator === "union" ? [left, right] : [left]).flatMap((column) =>
    samplesAs(site, column, field),
  );
  const identity = !isCast && left.id ? { id: left.id, qualifier: left.qualifier } : { id: { at: site.at } };
  return { label: left.label, dtype: dtypeOf(field.type), field, samples, ...identity };
}

/** Where one side is open, only the names of a left side that is not can be known. */
function withOpenSide(left: Table, { reason }: Openness, pairing: SetOperation["pairing"]): Table {
  if (left.open || pairing === "padded") return { ...openTable(reason), outer: left.outer };
  const table = anyRows(openTable(reason));
  const columns = left.columns.map(({ label, id }) => ({ ...unresolved(table, reason), label, id }));
  return { ...table, columns, open: undefined, outer: left.outer };
}

export function combine(site: Site, left: Table, operation: SetOperation): Table {
  const { operator, other: right, pairing } = operation;
  const open = left.open ?? right.open;
  if (open) return withOpenSide(left, open, pairing);
  const pairs = pairing ? byName(site, left, right, pairing === "padded") : byPosition(site, left, right);
  const isUnion = operator === "union";
  if (!isUnion) requireComparable(pairs.flat());
  // Spark 4 marks an attribute that was selected twice, in its metadata.
  if (isUnion && new Set(left.columns.map(({ id }) => id ?? {})).size < left.columns.length) giveUp();
  const [a, b] = [left.rows, right.rows];
  const rows = isUnion
    ? { size: a.size + b.size, exact: a.exact && b.exact, least: a.least + b.least, ordered: false }
    : shuffled(anyRows(left)).rows;
  const fields = pairs.map((pair) => widened(site, operation, pair));
  const differ = pairs.some(
    (pair) => pair.every(typeOf) && !isAlike(known(typeOf(pair[0])), known(typeOf(pair[1]))),
  );
  const columns = pairs.map((pair, at) => {
    const own = fields[at] ?? [];
    if (!isUnknown(own))
      {return combined(site, operation, pair, own, differ || (fields.find(isUnknown) ?? false));}
    return { ...unresolved({ ...left, rows }, own), label: pair[0].label, id: { at: site.at } };
  });
  return { ...left, columns, rows };
}
