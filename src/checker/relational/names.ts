/** Spark's Column: an expression that gets its type when a frame resolves it. */
import { floatRepr } from "../../schema/python-text.js";
import { backticked } from "../../schema/sql-names.js";
import { isStruct } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import {
  anchored,
  giveUp,
  isRefusal,
  known,
  oneOrMany,
  partly,
  refuse,
  text,
  unknownAt,
} from "../domain/modelling.js";
import { classOf, isMissing, isPlainValue } from "../domain/samples.js";
import type { Field, ResolvedColumn, Table, TableColumn } from "../domain/table.js";
import {
  asInteger,
  asNumber,
  asString,
  type ColumnExpression,
  constant,
  isUnknown,
  type Unknown,
  type Value,
} from "../domain/values.js";
import { isOn } from "../dtypes/settings.js";
import { sparkColumn, unknownColumn } from "./conversions.js";
import { missingColumn } from "./labels.js";
import { literalColumn } from "./literals.js";

export function expression(resolve: ColumnExpression["resolve"]): ColumnExpression {
  return { kind: "expression", resolve };
}

/** `text` is how Spark prints the expression, which is also its name if it has no other. */
export function unnamed(site: Site, column: TableColumn, text: string | undefined): ResolvedColumn {
  const label =
    text === undefined
      ? unknownAt(site, "hint2schema does not know what Spark names this column: give it an `alias`")
      : constant(text);
  return { ...column, label, text, id: undefined };
}

export function opaque(site: Site, given: Unknown): ColumnExpression {
  const reason = anchored(site, given);
  return expression((table) =>
    isRefusal(reason)
      ? giveUp(reason)
      : { ...unknownColumn({ library: "spark" }, table, reason), label: reason },
  );
}

export function sameName(site: Site, a: string, b: string): boolean {
  return a === b || (a.toLowerCase() === b.toLowerCase() && !isOn(site, "caseSensitive"));
}

function only<T>(site: Site, all: readonly T[], nameOf: (each: T) => string, name: string): T | undefined {
  const [found, second] = all.filter((each) => sameName(site, nameOf(each), name));
  return second ? refuse(site, `more than one column is named ${JSON.stringify(name)}`) : found;
}

/** The parts of a name such as `address.zip`. Backticks keep a dot inside a part. */
function nameParts(written: string): string[] {
  if (!/^(?:[^.`]+|`(?:[^`]|``)*`)(?:\.(?:[^.`]+|`(?:[^`]|``)*`))*$/.test(written)) giveUp();
  return Array.from(
    written.matchAll(/`((?:[^`]|``)*)`|[^.`]+/g),
    ([bare, quoted]) => quoted?.replaceAll("``", "`") ?? bare,
  );
}

const byLowerCase = new WeakMap<Table["columns"], Map<string, TableColumn[]>>();

/** The columns of this name in any case. */
function columnsLike({ columns }: Table, name: string): TableColumn[] {
  let groups = byLowerCase.get(columns);
  if (!groups) {
    groups = new Map();
    for (const column of columns) {
      const key = text(column.label).toLowerCase();
      if (!groups.get(key)?.push(column)) groups.set(key, [column]);
    }
    byLowerCase.set(columns, groups);
  }
  return groups.get(name.toLowerCase()) ?? [];
}

export function byName(site: Site, table: Table, written: string): ResolvedColumn {
  const [first = "", ...rest] = nameParts(written);
  const nameOf = ({ label }: TableColumn): string => text(label);
  // A first part that is no column may be the alias of the frame, and some names are functions without brackets.
  // An attribute that was selected twice is still one.
  const namesakes = columnsLike(table, first).filter((each) => sameName(site, nameOf(each), first));
  const attributes = new Map(namesakes.map((each) => [each.id, each]));
  if (attributes.has(undefined) && namesakes.length > 1) giveUp();
  const found =
    only(site, [...attributes.values()], nameOf, first) ??
    (rest.length > 0 || /^(?:current_|user$|session_user$|_metadata$|\*$)/i.test(first)
      ? giveUp()
      : missingColumn(site, JSON.stringify(first), table.columns.map(nameOf)));
  const column: ResolvedColumn = { ...found, label: constant(first), text: first, named: true };
  return rest.reduce(
    (outer, name) => ({ ...member(site, table, outer, constant(name)), label: constant(name), named: true }),
    column,
  );
}

export const columnReference = (site: Site, name: string): ColumnExpression => ({
  ...expression((table) => byName(site, table, name)),
  name,
});

/** `frame["name"]`, which stays tied to that frame's attribute whatever happens to the name. */
export function boundColumn(site: Site, own: Table, name: string): ColumnExpression {
  const column = byName(site, own, name);
  const root = byName(site, own, backticked(known(nameParts(name)[0])));
  return {
    ...expression((table) => {
      const found =
        table.columns.find(({ id }) => id && id === root.id) ??
        giveUp(unknownAt(site, "this column is of another frame, or has been replaced"));
      return byName(site, { ...table, columns: [{ ...found, label: root.label }] }, name);
    }),
    id: column.id,
  };
}

/** A struct's field, an array's item or a map's value. */
export function member(site: Site, table: Table, outer: ResolvedColumn, key: Value): ResolvedColumn {
  const { type, nullable } = known(outer.field);
  const name = asString(key);
  const shown = (suffix: string): string | undefined => outer.text && outer.text + suffix;
  const column = (field: Field): TableColumn => sparkColumn(site, { ...field, name: name ?? "" }, table.rows);
  if (isStruct(type) && name !== undefined) {
    const field =
      only(site, type.fields, (each) => each.name, name) ??
      refuse(site, `the struct has no field ${JSON.stringify(name)}`);
    return unnamed(site, column({ ...field, nullable: field.nullable || nullable }), shown(`.${name}`));
  }
  const position = asInteger(key);
  if (typeof type === "string" || (type.type !== "array" && type.type !== "map") || !outer.id) {
    return giveUp();
  }
  const fits =
    type.type === "array" ? position !== undefined : name !== undefined && type.keyType === "string";
  // Under ANSI rules, an item out of range raises, and so need not be null.
  const isNullable = type.type === "map" || type.containsNull || nullable === true ? true : giveUp();
  return fits
    ? unnamed(
        site,
        column({ type: type.type === "array" ? type.elementType : type.valueType, nullable: isNullable }),
        shown(`[${name ?? position}]`),
      )
    : giveUp();
}

export function literal(site: Site, value: Value): ColumnExpression {
  if (value.kind === "expression") return value;
  const number = asNumber(value);
  const isShort =
    typeof number !== "number" || number === 0 || (Math.abs(number) >= 1e-3 && Math.abs(number) < 1e7);
  const printed =
    value.kind !== "constant" || !isShort
      ? undefined
      : value.value === null
        ? "NULL"
        : typeof value.value === "number"
          ? floatRepr(value.value)
          : String(value.value);
  return expression((table) => {
    const column = partly(site, "hint2schema does not know the Spark type of this value", () =>
      isPlainValue(value) ? literalColumn(site, value, table.rows) : giveUp(value),
    );
    return isUnknown(column)
      ? opaque(site, column).resolve(table)
      : { ...unnamed(site, column, printed), literal: value };
  });
}

/** An argument that is a column, or the name of one. */
export function columnOf(site: Site, value: Value | undefined): ColumnExpression {
  const name = asString(value);
  if (value?.kind === "unknown") return opaque(site, value);
  return value?.kind === "expression"
    ? value
    : name === undefined
      ? giveUp()
      : columnReference({ ...site, at: value?.at ?? site.at }, name);
}

/** The `subset` of a method: one name, or a list or tuple of them. */
export function subsetNames(site: Site, subset: Value): readonly Value[] {
  return subset.kind === "tuple" ? subset.items : oneOrMany(site, subset);
}

/** The samples of a condition, for selecting rows. */
export function truthsOf(site: Site, column: ResolvedColumn): readonly Value[] {
  const { field, samples } = column;
  if (field && !isUnknown(field) && field.type !== "boolean") {
    giveUp(unknownAt(site, "the condition is not boolean"));
  }
  return samples.map((sample) => (classOf(sample) === "bool" || isMissing(sample) ? sample : constant("")));
}
