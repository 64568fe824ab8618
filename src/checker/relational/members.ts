/** The parts of a value: a struct's field, an array's item or a map's value. */
import {
  arrayOf,
  familyOf,
  isStruct,
  sameType,
  type StructField,
  type StructType,
} from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, refuse, unknownAt } from "../domain/modelling.js";
import type { Field, ResolvedColumn, Table } from "../domain/table.js";
import { asInteger, asString } from "../domain/values.js";
import { isOn, sameName } from "../dtypes/settings.js";
import { anyNullable } from "./coercion.js";
import { computed } from "./columns.js";
import { sparkColumn } from "./conversions.js";
import { printed } from "./printing.js";

function fieldNamed(site: Site, { fields }: StructType, name: string): StructField {
  const [found, second] = fields.filter((each) => sameName(site, each.name, name));
  if (second) refuse(site, `more than one column is named ${JSON.stringify(name)}`);
  return found ?? refuse(site, `the struct has no field ${JSON.stringify(name)}`);
}

const isWhole = ({ type }: Field): boolean => /^(?:byte|short|integer|long)$/.test(familyOf(type));

/** Returns an array's item or a map's value. `form` is the function that asks for it, or `[]` for a subscript. */
export function itemField(site: Site, source: ResolvedColumn, key: ResolvedColumn, form: string): Field {
  const [outer, index] = [known(source.field), known(key.field)];
  const { type } = outer;
  if (typeof type !== "string" && type.type === "map") {
    const isWider = index.type === "integer" && type.keyType === "long";
    return sameType(type.keyType, index.type) || isWider
      ? { type: type.valueType, nullable: true }
      : giveUp();
  }
  const takesIndex = isWhole(index) && (form === "[]" || index.type !== "long");
  if (typeof type === "string" || type.type !== "array" || !takesIndex) giveUp();
  const item = (nullable: Field["nullable"]): Field => ({ type: type.elementType, nullable });
  const unsure = unknownAt(site, "hint2schema does not know whether this item can be null");
  const passesNulls = anyNullable([outer, index]) !== false;
  // An index past the end raises under ANSI rules, and otherwise gives a null.
  const raises = !/^(?:get|try_element_at)$/.test(form) && isOn(site, "ansi");
  if (!key.literal && raises && !type.containsNull) return item(key.varies && !passesNulls ? false : unsure);
  if (key.varies || anyNullable([outer, index]) === true) return item(true);
  // The item of a written-out `array(...)` is as nullable as its expression.
  if (!source.items && !(source.part === "item" && type.containsNull === false)) return item(true);
  // A subscript counts from 0. `element_at` counts from 1, or back from the end.
  const position = Number(asInteger(key.literal));
  const at = form.endsWith("element_at")
    ? position > 0
      ? position - 1
      : position || NaN
    : position >= 0
      ? position
      : NaN;
  const chosen = Number.isNaN(at) ? undefined : source.items?.at(at);
  const own = chosen && known(chosen.field);
  return item(own && sameType(own.type, type.elementType) ? own.nullable : unsure);
}

/** Resolves a struct's field, that field of each struct in an array, an array's item or a map's value. */
export function member(site: Site, table: Table, outer: ResolvedColumn, key: ResolvedColumn): ResolvedColumn {
  const { type, nullable } = known(outer.field);
  const name = asString(key.literal);
  const result = (field: Field, part: ResolvedColumn["part"], text: string | undefined): ResolvedColumn => ({
    ...computed(sparkColumn(site, { ...field, name: name ?? "" }, table.rows), text),
    part,
  });
  if (isStruct(type)) {
    const field = fieldNamed(site, type, known(name));
    return result(
      { ...field, nullable: field.nullable || nullable },
      "field",
      printed`${outer.text}.${name}`,
    );
  }
  if (typeof type !== "string" && type.type === "array" && name !== undefined && isStruct(type.elementType)) {
    const field = fieldNamed(site, type.elementType, name);
    const items = arrayOf(field.type, type.containsNull || field.nullable);
    // Spark prints what stands before the dot in another way, which is the same only for a plain path.
    const isPlain = outer.id ?? (outer.part === "field" && /^[\w.]+$/.test(outer.text ?? ""));
    return result(
      { type: items, nullable },
      "item",
      isPlain && field.name === name ? printed`${outer.text}.${name}` : undefined,
    );
  }
  return result(itemField(site, outer, key, "[]"), "item", printed`${outer.text}[${key.text}]`);
}
