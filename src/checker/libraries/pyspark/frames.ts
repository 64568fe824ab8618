/** The attributes and subscripts of a Spark frame. */
import { atomicNames } from "../../../schema/atomic-types.js";
import { backticked } from "../../../schema/sql-names.js";
import { structOf } from "../../../schema/types.js";
import { newList } from "../../domain/collections.js";
import type { Site } from "../../domain/context.js";
import {
  attempt,
  contentIn,
  giveUp,
  known,
  rowNamed,
  tableOf,
  text,
  unknownAt,
} from "../../domain/modelling.js";
import { newObject } from "../../domain/objects.js";
import type { Table } from "../../domain/table.js";
import {
  asInteger,
  asString,
  constant,
  type Frame,
  isUnknown,
  tuple,
  type Value,
} from "../../domain/values.js";
import { isFrameAttribute } from "../../dtypes/measured.js";
import { fieldsOf } from "../../relational/conversions.js";
import { missingColumn } from "../../relational/labels.js";
import { boundColumn, columnReference } from "../../relational/names.js";
import { changedHere } from "../common/fallbacks.js";
import { frameModel } from "../common/frame-model.js";
import { newAccessor } from "../common/object-model.js";
import { sparkMethods } from "./methods.js";
import { fieldNames, handedOut, typeObject } from "./types.js";

/** A Spark frame keeps the object that it hands out, so `frame.schema.add(...)` changes what it reports. */
export function schemaOf(site: Site, frame: Frame): Value {
  const { table, schema } = contentIn(site, frame);
  if (schema) return schema.object;
  const { content, born } = frame.slot;
  // It is made on first use, and counts as having been there from the start.
  const object = site.env.run.heap.asOf(born, () => typeObject(site, structOf(fieldsOf(table))));
  if (frame.library === "spark") Object.assign(content, { schema: handedOut(site, object) });
  return object;
}

function sparkAttribute(site: Site, frame: Frame, name: string): Value {
  const { heap } = site.env.run;
  const { table, schema } = contentIn(site, frame);
  if (name === "schema") return schemaOf(site, frame);
  if (name === "na") return newAccessor(site, "na", frame);
  if (name === "sparkSession") return newObject(site, "SparkSession");
  if (name === "columns") {
    const object = schema?.object;
    const reported = object?.kind === "object" ? attempt(() => fieldNames(site, object)) : undefined;
    return newList(heap, Array.isArray(reported) ? reported : table.columns.map(({ label }) => label));
  }
  if (name === "dtypes") {
    const sqlName = ({ field }: Table["columns"][number]): Value => {
      const type = field && !isUnknown(field) && field.type;
      return typeof type === "string"
        ? constant(known(atomicNames(type)).sql)
        : unknownAt(site, "it is the text of a type that hint2schema does not print here");
    };
    return newList(
      heap,
      table.columns.map((column) => tuple([column.label, sqlName(column)])),
    );
  }
  if (isFrameAttribute("spark", name)) giveUp();
  const names = table.columns.map(({ label }) => text(label));
  return names.includes(name)
    ? boundColumn(site, table, name)
    : missingColumn(site, JSON.stringify(name), names);
}

function sparkItem(site: Site, frame: Frame, key: Value): Value {
  const table = tableOf(site, frame);
  const position = asInteger(key);
  if (asString(key) === "*") return columnReference(site, "*");
  if (key.kind === "constant") {
    return boundColumn(
      site,
      table,
      position === undefined ? text(key) : backticked(text(table.columns.at(Number(position))?.label)),
    );
  }
  const name = key.kind === "expression" ? "filter" : key.kind === "list" ? "select" : giveUp(key);
  return known(sparkMethods[name])(frame, { ...site, callee: site.at, args: [key], keywords: new Map() });
}

/** A Spark frame cannot be changed, so a program that tries has not got the frame that we think it has. */
function forget(site: Site, frame: Frame): never {
  site.env.run.heap.markEscaped(frame.slot, changedHere(site).cause);
  return giveUp();
}

export const sparkFrames = frameModel({
  attribute: sparkAttribute,
  setAttribute: (site, frame, name) =>
    name === "columns" || tableOf(site, frame).columns.some(({ label }) => asString(label) === name)
      ? forget(site, frame)
      : giveUp(),
  item: sparkItem,
  setItem: forget,
  method: (frame, name, call) => known(rowNamed(sparkMethods, name))(frame, call),
});
