/** Unions, intersections and differences: the columns of two relations, paired and widened. */
import { dtypeOf } from "../../schema/dtypes.js";
import {
  asNullable,
  type DataType,
  fieldOf,
  isStruct,
  sameType,
  type StructField,
  structOf,
  typesIn,
} from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, partOrUnknown, refuse, text } from "../domain/modelling.js";
import { classOf } from "../domain/samples.js";
import {
  type ColumnId,
  type Field,
  type Openness,
  someRows,
  type Table,
  type TableColumn,
} from "../domain/table.js";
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

/** Lists the names of all fields inside a type, which Spark pairs by name as well. */
function fieldNames(type: DataType): string {
  return JSON.stringify(
    typesIn(type)
      .filter(isStruct)
      .map(({ fields }) => fields.map(({ name }) => name)),
  );
}

/** Rebuilds a struct with its fields in the order of another's. With `isPadded`, those that it lacks are nulls. */
function aligned(site: Site, own: Field, target: DataType, isPadded: boolean): Field {
  const { type, nullable } = own;
  if (isAlike(type, target)) return own;
  if (!isStruct(type) || !isStruct(target)) {
    return fieldNames(type) === "[]" && fieldNames(target) === "[]" ? own : giveUp();
  }
  const taken = (field: StructField, to = field.type): StructField => {
    if (Object.keys(field.metadata).length > 0) giveUp();
    const part = aligned(site, { type: field.type, nullable: field.nullable || nullable }, to, isPadded);
    return fieldOf(field.name, part.type, known(part.nullable));
  };
  const shared = target.fields.map(({ name, type: to }) => {
    const field = type.fields.find((each) => sameName(site, each.name, name));
    return field ? { ...taken(field, to), name } : isPadded ? fieldOf(name, to) : giveUp();
  });
  const extra = type.fields.filter(
    ({ name }) => !target.fields.some((each) => sameName(site, each.name, name)),
  );
  if (extra.length > 0 && !isPadded) giveUp();
  return { type: structOf([...shared, ...extra.map((field) => taken(field))]), nullable };
}

function alignedPair(site: Site, [left, right]: Pair, isPadded: boolean): Pair {
  const [a, b] = [left, right].map(typeOf);
  if (!a || !b || (fieldNames(a) === "[]" && fieldNames(b) === "[]")) return [left, right];
  const second = aligned(site, known(right.field), a, isPadded);
  const first = isPadded ? aligned(site, known(left.field), second.type, true) : left.field;
  return [
    first === left.field ? left : { ...left, field: first, id: undefined },
    { ...right, field: second },
  ];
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
    if (partner) return alignedPair(site, [column, partner], isPadded);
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

/** A union makes a new column of an attribute that it has twice, and marks that. */
function withDuplicatesMarked({ at }: Site, columns: readonly TableColumn[]): TableColumn[] {
  const seen = new Set<ColumnId | undefined>();
  return columns.map((column) => {
    if (seen.size < seen.add(column.id).size) return column;
    const field = known(column.field);
    return {
      ...column,
      id: { at },
      qualifier: undefined,
      field: { ...field, metadata: { __is_duplicate: null, ...field.metadata } },
    };
  });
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
    if (!isUnknown(own)) {
      return combined(site, operation, pair, own, differ || (fields.find(isUnknown) ?? false));
    }
    return { ...unresolved({ ...left, rows }, own), label: pair[0].label, id: { at: site.at } };
  });
  return { ...left, columns: isUnion ? withDuplicatesMarked(site, columns) : columns, rows };
}
