/** Writes a Python module of constants. Its lines fit in 79 columns, and it asks formatters to leave it alone. */
import { stringRepr } from "../schema/python-text.js";
import { type NamedSchema, withoutIndex } from "../schema/result.js";
import { isStruct, typesIn } from "../schema/types.js";
import { toDDL } from "./ddl.js";
import { constantName, distinctNames } from "./identifiers.js";
import { onOneLine, type PythonCode, pythonCode } from "./python.js";
import { displayWidth } from "./terminal-text.js";

const width = 79;
const step = "    ";

export function toPythonModule(schemas: readonly NamedSchema[], heading: string): string {
  // `applyInPandas` and `mapInPandas` take a function's columns, and never its index.
  const all = schemas.flatMap((each) => {
    const whole = { ...each, comment: `The schema of ${each.name}` };
    if (each.index.length === 0) return [whole];
    const name = `${each.name}.no_index`;
    return [whole, { ...withoutIndex(each), name, comment: "The same without its index" }];
  });
  const classOf = (type: NamedSchema["schema"]): string =>
    typeof type === "string" || type.type === "udt"
      ? onOneLine(pythonCode(type, String)).replace(/\(.*/, "")
      : { array: "ArrayType", map: "MapType", struct: "StructType" }[type.type];
  const types = all.flatMap(({ schema }) => typesIn(schema));
  const classes = new Set(types.map(classOf));
  if (types.some((type) => isStruct(type) && type.fields.length > 0)) classes.add("StructField");

  const blocks = distinctNames(all, constantName).map(([{ comment, schema, target }, constant]) => [
    `# ${comment}`,
    ...assignment(`${constant}_DDL: str`, text(toDDL(schema, { target }))),
    ...assignment(`${constant}_SCHEMA: ${classOf(schema)}`, pythonCode(schema, text)),
    "",
  ]);
  const imported = [...classes].sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
  const imports = `from pyspark.sql.types import (\n${imported.map((name) => `${step}${name},\n`).join("")})`;
  return [`"""${heading}"""`, "", imports, "", "# fmt: off", "", ...blocks.flat()].join("\n");
}

function assignment(target: string, value: PythonCode): string[] {
  const lines = laidOut(value, "", `${target} = `, "");
  if (displayWidth(lines[0] ?? "") <= width) return lines;
  return [`${target} = (`, ...laidOut(value, step, "", ""), ")"];
}

/** Splits a long string into several in brackets, each ending at a comma where it can. */
function text(whole: string): PythonCode {
  const pieces = [""];
  const fits = (piece: string): boolean => displayWidth(quoted(piece)) <= 50;
  for (const part of whole.split(/(?<=,)/)) {
    for (const each of fits(part) ? [part] : part) {
      const last = pieces.pop() ?? "";
      pieces.push(...(fits(last + each) ? [last + each] : [last, each]));
    }
  }
  const items = pieces.map(quoted);
  return items.length > 1 ? { open: "(", items, close: ")", separator: "" } : items.join("");
}

function quoted(piece: string): string {
  return stringRepr(piece, piece.includes('"') && !piece.includes("'") ? "'" : '"');
}

function laidOut(code: PythonCode, indent: string, before: string, after: string): string[] {
  const line = indent + before + onOneLine(code) + after;
  const fits = displayWidth(line) <= width && !isSplit(code);
  if (typeof code === "string" || code.items.length === 0 || fits) return [line];
  return [
    indent + before + code.open,
    ...code.items.flatMap((item) => laidOut(item, indent + step, "", code.separator ?? ",")),
    indent + code.close + after,
  ];
}

/** Strings side by side on one line look like a missing comma. */
function isSplit(code: PythonCode): boolean {
  return typeof code !== "string" && (code.separator === "" || code.items.some(isSplit));
}
