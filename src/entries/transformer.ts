import { createRequire } from "node:module";
import type ts from "typescript";
import type { BuildOptions } from "../build/options.js";
import { loadEngine, plainError } from "../build/shared.js";
import type { Transformer } from "../build/transformer.js";
import type { TypeScript } from "../build/types/compiler.js";

/** ts-patch passes these to a transformer. */
interface Extras {
  ts?: typeof ts;
  library?: string;
  addDiagnostic?: (diagnostic: ts.Diagnostic) => unknown;
}

/** These keys of an entry in `plugins` are meant for ts-patch itself. */
const patchKeys =
  /^(?:name|transform|type|import|isEsm|tsConfig|resolvePathAliases|after|afterDeclarations|transformProgram)$/;

/**
 * A `before` transformer that replaces `hint` and `schemaOf` calls. Without a program, as in `transpileModule`,
 * `schemaOf` reads its types from disk.
 */
export default function hint2schema(
  program?: ts.Program,
  options: BuildOptions = {},
  extras: Extras = {},
): ts.TransformerFactory<ts.SourceFile> {
  if (program && typeof program.getTypeChecker !== "function") {
    throw plainError(
      "hint2schema's transformer is made by a call: `before: [transformer(program, options)]`",
    );
  }
  const own = Object.fromEntries(Object.entries(options).filter(([key]) => !patchKeys.test(key)));
  // Only tsc is sure to fail for a diagnostic of the emit. Loaders and scripts often drop them.
  const addDiagnostic = extras.library === "tsc" ? extras.addDiagnostic : undefined;
  let transformer: Transformer | undefined;
  return (context) => (file) => {
    transformer ??= new (loadEngine().Transformer)({
      ts: extras.ts ?? callingCopy(context),
      program,
      options: own,
      addDiagnostic,
    });
    return transformer.transform(file, context);
  };
}

/** A project can have several copies of TypeScript. The one that runs us is the one that owns the node factory. */
function callingCopy({ factory }: ts.TransformationContext): TypeScript {
  const isCalling = (exported: unknown): boolean =>
    (exported as Partial<TypeScript> | undefined)?.factory === factory;
  const { cache } = createRequire(import.meta.url);
  const found = Object.keys(cache).find(
    (path) => /(?:typescript|tsserverlibrary)\.js$/.test(path) && isCalling(cache[path]?.exports),
  );
  if (found) return cache[found]?.exports as TypeScript;
  throw plainError(
    "hint2schema cannot find the TypeScript that runs it. Pass it: `transformer(program, options, { ts })`",
  );
}
