/** Declares the types of `import ... from "./jobs.py?schema"`, as ambient modules. */
import type { StatementStructures } from "ts-morph";
import { toDDL } from "../../emit/ddl.js";
import { distinctNames, javaScriptName } from "../../emit/identifiers.js";
import { commentText, stringLiteral } from "../../emit/javascript-text.js";
import type { RowStyle } from "../../emit/row-types.js";
import { parseDdl } from "../../parser/index.js";
import { load } from "../../project/lazy.js";
import { cached } from "../../schema/cached.js";
import type { NamedSchema } from "../../schema/result.js";
import { Source } from "../../schema/source.js";
import { defaultTarget } from "../../schema/target.js";
import { exportedConstant, printed, rowTypes } from "../typescript-module.js";
import { heading, type OutputFile } from "./layout.js";
import type { Manifest } from "./manifest.js";

/** No module's output has a hyphen in its name. */
const declarationsPath = "schema-imports.d.ts";

type Schemas = readonly NamedSchema[];

/**
 * An ambient module cannot be named by a relative path, only by a pattern, and TypeScript takes the first pattern
 * that fits. So each file is declared under the shortest end of its path that is its alone, after the longer ones.
 */
export function declarationsFor(modules: ReadonlyMap<string, Schemas>, rows: RowStyle): OutputFile {
  const { StructureKind } = load("ts-morph");
  const endsOf = (source: string): string[] =>
    source.split("/").map((_, at, all) => all.slice(-at - 1).join("/"));
  const sorted = [...modules].sort(([a], [b]) => (a < b ? -1 : 1));
  const having = new Map<string, Schemas[]>();
  for (const [source, schemas] of sorted) {
    for (const end of endsOf(source)) cached(having, end, () => []).push(schemas);
  }
  const isNeeded = (end: string): boolean => having.get(end.replace(/^[^/]*\/?/, ""))?.length !== 1;
  const statements = [...having]
    // A pattern has room for one star.
    .filter(([end]) => isNeeded(end) && !end.includes("*"))
    .sort(([a], [b]) => b.split("/").length - a.split("/").length || (a < b ? -1 : 1))
    .map(([end, candidates]): StatementStructures => ({
      kind: StructureKind.Module,
      name: stringLiteral(`*/${end}?schema`),
      hasDeclareKeyword: true,
      statements: exportsOf(candidates, rows),
    }));
  const schemas = sorted.flatMap(([source, all]) =>
    all.map((each) => ({ ...each, name: `${source}: ${each.name}` })),
  );
  return { path: declarationsPath, text: `// ${heading}\n\n${printed(statements)}`, schemas };
}

/** Reads what the last declarations were made from, so that a module with an error can keep its part of them. */
export function declaredIn(manifest: Manifest, isWanted: (source: string) => boolean): Map<string, Schemas> {
  const modules = new Map<string, NamedSchema[]>();
  for (const [label, ddl] of manifest.get(declarationsPath)?.schemas ?? []) {
    const [, source = "", name = ""] = /^(.*): (.*)$/s.exec(label) ?? [];
    if (!isWanted(source)) continue;
    const read = parseDdl(new Source(label, ddl), { target: defaultTarget });
    if (!("type" in read)) continue;
    cached(modules, source, () => []).push({ name, schema: read.type, index: [], target: defaultTarget });
  }
  return modules;
}

/** A pattern that fits several files has the constants of all. A row type would be a guess, so it has none. */
function exportsOf(candidates: Schemas[], rows: RowStyle): StatementStructures[] {
  const only = candidates.length === 1 ? candidates[0] : undefined;
  const named = new Map(
    candidates.flatMap((all) => distinctNames(all, javaScriptName)).map(([each, name]) => [name, each]),
  );
  const type = "{ readonly ddl: string; readonly json: string }";
  const constants = [...named].map(([name, each]) =>
    exportedConstant({ name, type }, only ? [commentText(toDDL(each.schema))].filter(Boolean) : []),
  );
  return [...constants, ...rowTypes(only ?? [], rows).map(([, statement]) => statement)];
}
