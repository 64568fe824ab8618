/** The work of the bundler plugin, on one module at a time. Nothing here knows which bundler it is. */
import { readFileSync } from "node:fs";
import type { CallExpression, Node } from "oxc-parser";
import { renderDiagnostic } from "../../emit/code-frame.js";
import { distinctNames, javaScriptName } from "../../emit/identifiers.js";
import { schemaLiteral, schemaText } from "../../emit/schema-text.js";
import { compileFiles } from "../../project/compile-files.js";
import { Footprint } from "../../project/footprint.js";
import { shownPath, stat } from "../../project/paths.js";
import type { Setup } from "../../project/setup.js";
import { type Diagnostic, type Problem, toDiagnostic } from "../../schema/diagnostics.js";
import { Source } from "../../schema/source.js";
import type { DataType } from "../../schema/types.js";
import { placeIn, readScript, resolveCalls, type Script } from "../calls/resolve-calls.js";
import { isTypeScript, type Parse } from "../calls/syntax.js";
import { exportedBy } from "../exported.js";
import type { BuildOptions } from "../options.js";
import { setupFor, thrownText } from "../setup.js";
import { Programs } from "../types/programs.js";
import { schemaOfCall } from "../types/schema-of.js";
import { rewrite, type Rewritten } from "./rewrite.js";

export interface ModuleResult extends Partial<Rewritten> {
  errors: string[];
  warnings: string[];
  /** The absolute paths that the result depends on. A file that is missing is among them only after an error. */
  watched: string[];
}

export class Modules {
  private programs: Programs | undefined;

  constructor(private readonly options: BuildOptions) {}

  /** To be called when any file may have changed. */
  forget(): void {
    this.programs?.forget();
  }

  /** `./jobs.py?schema`: an export for each hinted function. */
  python(path: string): ModuleResult {
    return this.attempt(path, (setup, result) => {
      const [outcome] = compileFiles({ paths: [shownPath(path).replace(/^-$/, "./-")] }, setup());
      const { schemas, diagnostics, failure } = exportedBy(
        outcome ?? { path, failure: `cannot read ${path}` },
        setup(),
      );
      report(diagnostics, result);
      if (failure) result.errors.push(failure.message);
      if (schemas?.length === 0) {
        result.warnings.push(
          `${shownPath(path)} has no function with a DataFrame[...] or Series[...] return hint`,
        );
      }
      const lines = distinctNames(schemas ?? [], javaScriptName).map(
        ([{ schema, target }, name]) =>
          `export const ${name} = ${schemaLiteral(schemaText(schema, target))};\n`,
      );
      result.code = lines.join("") || "export {};\n";
    });
  }

  /** `isChecked` says that a type checker may go on to read the result. */
  script(
    path: string,
    code: string,
    { parse, isChecked }: { parse?: Parse; isChecked: boolean },
  ): ModuleResult {
    return this.attempt(path, (setup, result) => {
      const resolve = (script: Script): ReturnType<typeof resolveCalls> =>
        resolveCalls(script, { setup, typeOf: (call) => this.typeOf(path, call, script, setup()) });
      const script = readScript(new Source(shownPath(path), code), parse);
      if (!("uses" in script)) return report([toDiagnostic(script)], result);
      const resolved = resolve(script);
      // If another plugin has been before us, a fault is best shown in the text that the user wrote.
      const saved = resolved.problems.length > 0 ? savedScript(path, script) : script;
      const { problems } = saved === script ? resolved : resolve(saved);
      report(
        (problems.length >= resolved.problems.length ? problems : resolved.problems).map(toDiagnostic),
        result,
      );
      if (resolved.replacements.length === 0) return;
      const keepTypes = isChecked && isTypeScript(path) && savedScript(path, script) === script;
      Object.assign(result, rewrite(script, resolved, path, keepTypes));
    });
  }

  private typeOf(
    path: string,
    call: CallExpression,
    script: Script,
    { target, footprint }: Setup,
  ): DataType | Problem[] {
    // Rollup's TypeScript plugin compiles a module as it loads it, and then the types are only on disk.
    const typed = call.typeArguments ? script : savedScript(path, script);
    const original = typed === script ? call : counterpart(call, script, typed);
    if (!original) {
      const message =
        "another plugin removed the type from this call, and it cannot be matched with one in the file";
      const help =
        "move the call out of its class, or hand hint2schema/transformer to the plugin that compiles TypeScript";
      return [{ code: "invalid-call", message, help, at: placeIn(script.source, call) }];
    }
    this.programs ??= new Programs(this.options.tsconfig);
    return schemaOfCall(this.programs.check(path, typed.source.text, footprint), original.end, target);
  }

  private attempt(path: string, work: (setup: () => Setup, result: ModuleResult) => void): ModuleResult {
    const result: ModuleResult = { errors: [], warnings: [], watched: [] };
    const footprint = new Footprint();
    let setup: Setup | undefined;
    try {
      work(
        () => (setup ??= setupFor(path, this.options, footprint, (message) => result.warnings.push(message))),
        result,
      );
    } catch (thrown) {
      result.errors.push(thrownText(thrown));
    }
    result.watched = [...footprint.files].filter((each) => result.errors.length > 0 || stat(each));
    return result;
  }
}

function report(diagnostics: readonly Diagnostic[], { errors, warnings }: ModuleResult): void {
  for (const each of diagnostics)
    (each.severity === "error" ? errors : warnings).push(renderDiagnostic(each, false).trimEnd());
}

/** The module as it is on disk, or `script` itself if that is the same or cannot be had. */
function savedScript(path: string, script: Script): Script {
  const text = stat(path)?.isFile() ? readFileSync(path, "utf8") : script.source.text;
  if (text.replace(/^\ufeff/, "") === script.source.text.replace(/^\ufeff/, "")) return script;
  const saved = readScript(new Source(script.source.file, text));
  return "uses" in saved ? saved : script;
}

/** A compiler keeps the calls in their order, except that it moves the fields and decorators of a class. */
function counterpart(call: CallExpression, compiled: Script, saved: Script): CallExpression | undefined {
  const callsOf = ({ uses }: Script): CallExpression[] =>
    [...uses.calls]
      .flatMap(([each, marker]) => (marker === "schemaOf" ? each : []))
      .sort((a, b) => a.start - b.start);
  const [after, before] = [callsOf(compiled), callsOf(saved)];
  const original = after.length === before.length ? before[after.indexOf(call)] : undefined;
  const around = (node: Node | undefined): Node[] =>
    node ? [...around(saved.scopes.parentOf(node)), node] : [];
  const classOf = (node: Node | undefined): Node | undefined =>
    around(node).find(({ type }) => /^Class(?:Decl|Expr)/.test(type));
  const home = classOf(original);
  const fellows = home ? before.filter((each) => classOf(each) === home) : [];
  const mayHaveMoved = (node: Node): boolean =>
    around(node).some(
      ({ type }) => /Property(?:Definition)?$|Decorator|StaticBlock/.test(type) && type !== "Property",
    );
  return fellows.length > 1 && fellows.some(mayHaveMoved) ? undefined : original;
}
