/** Picks the schemas that a Python module gives to generated code, one for each name. */
import { compileFiles, type Outcome } from "../project/compile-files.js";
import type { Setup } from "../project/setup.js";
import type { Diagnostic } from "../schema/diagnostics.js";
import { type CompiledFunction, type NamedSchema, withoutIndex } from "../schema/result.js";
import { fileAndLine } from "../schema/source.js";
import { sameType } from "../schema/types.js";

export interface Exported {
  /** The schemas are missing if the module has an error. */
  schemas?: NamedSchema[];
  diagnostics: Diagnostic[];
  /** An error that has no place in the file. */
  failure?: { message: string; exitCode: 1 | 2 };
}

export function exportedBy(outcome: Outcome, setup: Setup): Exported {
  if ("failure" in outcome) return { diagnostics: [], failure: { message: outcome.failure, exitCode: 2 } };
  const { functions, diagnostics, names } = outcome.file;
  if (diagnostics.some(({ severity }) => severity === "error")) return { diagnostics };
  const schemas: NamedSchema[] = [];
  for (const name of new Set(functions.map((each) => each.function))) {
    const listed = functions.filter((each) => each.function === name);
    const isRedefined = names.indexOf(name) !== names.lastIndexOf(name);
    const standing = isRedefined ? notReplaced(listed, name, outcome.path, setup) : listed;
    const [first] = standing;
    if (!first?.schema) continue;
    const { schema, index, target } = first;
    const agrees = (each: CompiledFunction): boolean | null =>
      each.schema && sameType(each.schema, schema) && each.index.length === index.length;
    if (!standing.every(agrees)) {
      const places = standing.map(fileAndLine).join(", ");
      const message = `error[ambiguous-function]: functions named \`${name}\` differ in their schemas: ${places}`;
      return { diagnostics, failure: { message, exitCode: 1 } };
    }
    const whole = { name, schema, index, target };
    schemas.push(setup.index ? whole : withoutIndex(whole));
  }
  return { schemas, diagnostics };
}

/** As for `--function`, a later `def` at the top of a module replaces an earlier one. */
function notReplaced(
  listed: CompiledFunction[],
  name: string,
  path: string,
  setup: Setup,
): CompiledFunction[] {
  const [named] = compileFiles({ paths: [path], function: name }, setup);
  if (!named || !("file" in named)) return listed;
  return listed.filter(({ cell, line }) =>
    named.file.functions.some((each) => each.cell === cell && each.line === line),
  );
}
