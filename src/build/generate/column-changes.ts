/** Says in words what differs between two versions of a file's schemas. */
import { toDDL } from "../../emit/ddl.js";
import { parseAnySchema } from "../../parser/index.js";
import { Source } from "../../schema/source.js";
import { defaultTarget } from "../../schema/target.js";
import { type DataType, isStruct, type StructField } from "../../schema/types.js";

/** Each function's name, and its schema as DDL or JSON. */
type Schemas = readonly (readonly [string, string])[];

export function changesBetween(before: Schemas, after: Schemas): string[] {
  const [old, now] = [new Map(before), new Map(after)];
  return [...new Set([...now.keys(), ...old.keys()])].flatMap((name) => {
    if (old.get(name) === now.get(name)) return [];
    if (!old.has(name) || !now.has(name)) return `${name}: ${old.has(name) ? "removed" : "added"}`;
    const [from, to] = [old, now].map((all) => typeIn(all.get(name) ?? ""));
    return from && to ? typeChanges(from, to).map((change) => `${name}: ${change}`) : [];
  });
}

function typeIn(text: string): DataType | undefined {
  const read = parseAnySchema(new Source("", text), { target: defaultTarget });
  return "type" in read ? read.type : undefined;
}

function typeChanges(from: DataType, to: DataType): string[] {
  if (!isStruct(from) || !isStruct(to)) {
    return toDDL(from) === toDDL(to) ? [] : [`${toDDL(from)} is now ${toDDL(to)}`];
  }
  const [old, now] = [columnsOf(from.fields), columnsOf(to.fields)];
  const kept = [...old.keys()].filter((name) => now.has(name));
  const moved = [...now.keys()].filter((name) => old.has(name)).filter((name, at) => name !== kept[at]);
  return [
    ...[...old].flatMap(([name, type]) => (now.has(name) ? [] : `column ${name} ${type} was removed`)),
    ...[...now].flatMap(([name, type]) => {
      if (!old.has(name)) return `column ${name} ${type} was added`;
      return old.get(name) === type ? [] : `column ${name} was ${old.get(name)}, and is now ${type}`;
    }),
    ...(moved.length > 0 ? [`columns ${moved.join(", ")} changed places`] : []),
  ];
}

/** Maps each column's quoted name to its type. A name that comes again is numbered. */
function columnsOf(fields: readonly StructField[]): Map<string, string> {
  const columns = new Map<string, string>();
  for (const { name, type, nullable } of fields) {
    let label = JSON.stringify(name);
    for (let count = 2; columns.has(label); count++) label = `${JSON.stringify(name)} (${count})`;
    const ddl = isStruct(type) ? `STRUCT<${toDDL(type)}>` : toDDL(type);
    columns.set(label, nullable ? ddl : `${ddl} NOT NULL`);
  }
  return columns;
}
