/** `from_json` and `from_csv`, which parse text as a value of a given type. */
import { parseSchemaJson } from "../../parser/index.js";
import { Source } from "../../schema/source.js";
import { asNullable, type DataType, familyOf, isStruct, typesIn } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, text } from "../domain/modelling.js";
import type { Field, ResolvedColumn, Table } from "../domain/table.js";
import type { Value } from "../domain/values.js";
import { typeInDdl } from "../dtypes/ddl.js";
import { withField } from "./columns.js";
import { callText } from "./printing.js";

/** Reads a schema that is written as DDL or as JSON. */
export function typeInText(site: Site, schema: Value): DataType {
  if (!/^\s*[{"]/.test(text(schema))) return typeInDdl(site, schema);
  const read = parseSchemaJson(new Source("<json>", text(schema)), { target: site.env.run.target });
  return "type" in read ? read.type : giveUp();
}

export function resolveParsing(
  site: Site,
  table: Table,
  name: string,
  source: ResolvedColumn,
  type: DataType,
): ResolvedColumn {
  const isJson = name === "from_json";
  const field = (): Field => {
    const parts = typesIn(type);
    const isUnfit = (part: DataType): boolean =>
      typeof part === "string"
        ? familyOf(part).endsWith("char")
        : part.type === "map" && part.keyType !== "string";
    const takesType = isJson
      ? typeof type !== "string"
      : isStruct(type) && parts.slice(1).every((each) => typeof each === "string");
    const given = known(source.field);
    if (!takesType || parts.some(isUnfit) || given.type !== "string") giveUp();
    return { type: asNullable(type), nullable: isJson || given.nullable };
  };
  return withField(site, table, name, field, familyOf(type) === "map" ? "entries" : callText(name, [source]));
}
