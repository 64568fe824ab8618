/** Writes TypeScript for schemas: a constant and a row type for each. */
import { basename } from "node:path";
import type { StatementStructures, VariableDeclarationStructure } from "ts-morph";
import { distinctNames, javaScriptName, typeName } from "../emit/identifiers.js";
import { commentText } from "../emit/javascript-text.js";
import { rowProperties, type RowStyle, valueType } from "../emit/row-types.js";
import { schemaLiteral, schemaText } from "../emit/schema-text.js";
import { load } from "../project/lazy.js";
import { cached } from "../schema/cached.js";
import type { CompiledFunction, CompiledHint, CompiledVariable, NamedSchema } from "../schema/result.js";
import { isStruct } from "../schema/types.js";

const rowsAre: Record<RowStyle, string> = {
  json: "as `JSON.parse` reads Spark's JSON",
  databricks: "as \\@databricks/sql returns it",
};

export function exportedConstant(
  declaration: Omit<VariableDeclarationStructure, "kind">,
  docs: string[],
): StatementStructures {
  const { StructureKind, VariableDeclarationKind } = load("ts-morph");
  const keyword = { declarationKind: VariableDeclarationKind.Const, isExported: true };
  return { kind: StructureKind.VariableStatement, ...keyword, declarations: [declaration], docs };
}

export function toTypeScriptModule(schemas: readonly NamedSchema[], style: RowStyle): string {
  const { StructureKind } = load("ts-morph");
  const types = new Map(rowTypes(schemas, style));
  const statements = distinctNames(schemas, javaScriptName).flatMap(([each, name]): StatementStructures[] => {
    const initializer = `${schemaLiteral(schemaText(each.schema, each.target))} as const`;
    const docs = [`The Spark schema of \`${commentText(each.name)}\`.`];
    return [exportedConstant({ name, initializer }, docs), types.get(each) ?? []].flat();
  });
  return printed(
    statements.length > 0 ? statements : [{ kind: StructureKind.ExportDeclaration, namedExports: [] }],
  );
}

/** Declares an interface for a frame's row, and an alias for a value of a series. */
export function rowTypes(
  schemas: readonly NamedSchema[],
  style: RowStyle,
): [NamedSchema, StatementStructures][] {
  const { StructureKind } = load("ts-morph");
  return distinctNames(schemas, typeName).map(([each, base]) => {
    const { schema } = each;
    const what = isStruct(schema) ? "Row" : "Value";
    const docs = [`A ${what.toLowerCase()} of \`${commentText(each.name)}\`, ${rowsAre[style]}.`];
    const shared = { name: base + what, isExported: true, docs };
    if (!isStruct(schema) || schema.fields.length === 0) {
      return [each, { kind: StructureKind.TypeAlias, ...shared, type: valueType(schema, style) }];
    }
    const properties = rowProperties(schema, style).map(({ key, optional, type, comment }) => ({
      name: key,
      hasQuestionToken: optional,
      type,
      docs: comment === undefined ? [] : [commentText(comment)],
    }));
    return [each, { kind: StructureKind.Interface, ...shared, properties }];
  });
}

export function printed(statements: StatementStructures[]): string {
  const { IndentationText, Project } = load("ts-morph");
  const project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces },
  });
  return project.createSourceFile("schemas.ts", { statements }).getFullText();
}

/** Writes all results as one module, for `-f ts`. A name that several files have is prefixed with the file's name. */
export function listingInTypeScript(results: readonly CompiledHint[], style: RowStyle): string {
  const named = results.flatMap(({ schema, ...rest }) => {
    const { file = "", function: name, variable } = rest as Partial<CompiledFunction & CompiledVariable>;
    return schema === null ? [] : { ...rest, schema, file, name: name ?? variable ?? "schema" };
  });
  if (named.length === 0) return "";
  const files = new Map<string, Set<string>>();
  for (const { name, file } of named) cached(files, name, () => new Set<string>()).add(file);
  const qualified = named.map((each) =>
    files.get(each.name)?.size === 1
      ? each
      : { ...each, name: `${basename(each.file).replace(/\.(?:py|ipynb)$/i, "")}.${each.name}` },
  );
  return toTypeScriptModule(qualified, style);
}
