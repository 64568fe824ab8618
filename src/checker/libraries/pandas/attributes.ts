/** Reading and setting the attributes of frames and of library objects. */
import { atomicNames } from "../../../schema/atomic-types.js";
import { structOf } from "../../../schema/types.js";
import { newList } from "../../domain/collections.js";
import {
  attempt,
  unknownAt,
  giveUp,
  contentIn,
  known,
  refuse,
  type Site,
  tableOf,
  text,
} from "../../domain/modelling.js";
import { attributeIn, newObject } from "../../domain/objects.js";
import type { Table } from "../../domain/table.js";
import { unknown } from "../../domain/unknown.js";
import {
  type ColumnExpression,
  constant,
  type Frame,
  integer,
  isUnknown,
  type LibraryObject,
  tuple,
  type Value,
} from "../../domain/values.js";
import { words } from "../../domain/words.js";
import { isFrameAttribute } from "../../dtypes/measured.js";
import { fieldsOf } from "../../relational/conversions.js";
import { findColumn, missingColumn, sparkName } from "../../relational/labels.js";
import { boundColumn, expression, member } from "../../relational/names.js";
import { unknownFrame } from "../common/unknown-frames.js";
import { sessionAttribute } from "../pyspark/session.js";
import { fieldNames, handedOut, typeObject } from "../pyspark/types.js";
import { indexIn, seriesIn } from "./derive.js";
import { arrayIn, dtypeOfColumn, dtypesOf, labelIndex, lengthIn } from "./sequences.js";
import { accessorSignature, elementwise } from "./series.js";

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
  if (name === "na") return newObject(site, "na", { " owner": frame });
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

const accessors = {
  pandas: words("loc iloc str dt"),
  "pandas-on-spark": words("loc iloc str dt spark pandas_on_spark koalas"),
};
/** Nothing can be changed through these. */
const harmless = words("name size shape ndim empty hasnans is_unique nbytes plot style dtype dtypes");

function pandasAttribute(site: Site, frame: Frame, name: string): Value {
  const { form, library } = frame;
  const { target } = site.env.run;
  const table = tableOf(site, frame);
  const [first, second] = table.columns;
  const isTabular = form === "frame" || form === "series";
  if (name === "index" && isTabular) return indexIn(site, frame);
  if (form === "frame") {
    if (name === "columns") {
      return labelIndex(
        site,
        table.columns.map(({ label }) => label),
        library === "pandas" ? contentIn(site, frame).data : undefined,
      );
    }
    if (name === "dtypes") return dtypesOf(site, table, table.columns);
    if (name === "shape") {
      return tuple([
        attempt(() => integer(lengthIn(site, frame))) ?? unknownAt(site, "it depends on the rows of a frame"),
        integer(table.columns.length),
      ]);
    }
    if (name === "schema" && table.assumed && !findColumn(table, constant(name))) {
      return typeObject(site, structOf(fieldsOf(table)));
    }
  } else if (first) {
    const isMulti = form === "index" && second !== undefined;
    if (name === "dtypes" && form === "index") {
      return isMulti
        ? dtypesOf(site, table, table.columns)
        : refuse(site, "an index of one level has `dtype`, not `dtypes`", "undefined-name");
    }
    if (name === "dtype" || (name === "dtypes" && form === "series")) {
      return isMulti ? giveUp() : dtypeOfColumn(site, table, first);
    }
    if (name === "name" && (form === "series" || form === "index")) {
      return isMulti ? constant(null) : first.label;
    }
    if (name === "names" && form === "index") {
      return newList(
        site.env.run.heap,
        table.columns.map(({ label }) => label),
      );
    }
    if (name === "nlevels" && form === "index") return integer(table.columns.length);
    if (name === "values") return arrayIn(site, frame);
  }
  const isAccessor =
    library !== "spark" &&
    accessors[library].has(name) &&
    (isTabular || name === "str") &&
    (form !== "frame" || !/^(?:str|dt)$/.test(name));
  if (isAccessor) {
    if (target === (name === "koalas" ? "spark-4" : name === "pandas_on_spark" ? "koalas" : "")) {
      refuse(
        site,
        `a frame has no \`${name}\` on ${target}`,
        "undefined-name",
        `write \`${name === "koalas" ? "pandas_on_spark" : "koalas"}\``,
      );
    }
    return newObject(site, name === "koalas" ? "pandas_on_spark" : name, { " owner": frame });
  }

  if (
    form !== "frame" ||
    isFrameAttribute(library, name) ||
    (table.assumed && isFrameAttribute("spark", name))
  ) {
    giveUp();
  }
  const column = findColumn(table, constant(name));
  return column
    ? seriesIn(site, frame, column)
    : missingColumn(
        site,
        JSON.stringify(name),
        table.columns.map(({ label }) => sparkName(site, label)),
      );
}

export function frameAttribute(site: Site, frame: Frame, name: string): Value {
  const result = attempt(() =>
    (frame.library === "spark" ? sparkAttribute : pandasAttribute)(site, frame, name),
  );
  if (result && !isUnknown(result)) return result;
  const reason = result ?? unknownAt(site, `hint2schema does not model \`${name}\` here`);
  return /^(?:columns|dtypes?|schema)$/.test(name)
    ? unknownFrame(site.env, reason, site.at)
    : { ...unknown(reason.cause, harmless.has(name) ? [] : [frame]), fromLibrary: true };
}

export function objectAttribute(site: Site, owner: LibraryObject, name: string): Value {
  const found = attempt((): Value | undefined => {
    if (owner.of === "SparkSession") return sessionAttribute(site, owner, name);
    if (owner.of === "StructType" && name === "names") {
      return newList(site.env.run.heap, fieldNames(site, owner));
    }
    const frame = attributeIn(site, owner, " owner");
    if (frame?.kind !== "frame") {
      return owner.of === "GroupBy"
        ? chosen(site, owner, name)
        : /Type$|Field$|^namedtuple$/.test(owner.of)
          ? attributeIn(site, owner, name)
          : undefined;
    }
    if (owner.of === "spark" && name === "data_type") {
      return typeObject(
        site,
        known(known(frame.form === "frame" ? giveUp() : tableOf(site, frame).columns[0]).field).type,
      );
    }
    const signature = accessorSignature(frame, `${owner.of}.${name}`);
    return signature === undefined ? undefined : elementwise(site, frame, signature, name);
  });
  if (found && !isUnknown(found)) return found;
  const { cause } = found ?? unknownAt(site, `hint2schema does not model \`${name}\` here`);
  const library = owner.of === "GroupBy" ? "pandas-on-spark" : undefined;
  return { ...unknown(cause, owner.of === "SparkSession" ? [] : [owner]), fromLibrary: true, library };
}

/** `frame.groupby(key).column`. */
function chosen(site: Site, grouping: LibraryObject, name: string): Value | undefined {
  const frame = attributeIn(site, grouping, "frame");
  const isColumn =
    frame?.kind === "frame" &&
    !isFrameAttribute("pandas-on-spark", name) &&
    findColumn(tableOf(site, frame), constant(name));
  return isColumn ? withChosen(site, grouping, constant(name)) : undefined;
}

export function withChosen(site: Site, grouping: LibraryObject, columns: Value): Value {
  const [frame = giveUp(), keys = giveUp()] = ["frame", "keys"].map((each) =>
    attributeIn(site, grouping, each),
  );
  return newObject(site, grouping.of, { frame, keys, chosen: columns });
}

export function columnAttribute(site: Site, column: ColumnExpression, name: string): Value {
  return name.startsWith("_") || isFrameAttribute("spark", `Column.${name}`)
    ? { kind: "method", receiver: column, name }
    : expression((table) => member(site, table, column.resolve(table), constant(name)));
}
