/** Resolves each `hint` and `schemaOf` call of a module. The transformer and the plugins both start here. */
import type { CallExpression, Node } from "oxc-parser";
import { compileHintWith } from "../../checker/driver/compile-hint.js";
import { schemaText } from "../../emit/schema-text.js";
import type { Setup } from "../../project/setup.js";
import type { Excerpt, Problem } from "../../schema/diagnostics.js";
import { withoutIndex } from "../../schema/result.js";
import type { Schema } from "../../schema/schema-text.js";
import { type Place, placeIn, Source } from "../../schema/source.js";
import type { DataType } from "../../schema/types.js";
import { constantText, writtenAt } from "./constant-text.js";
import { Scopes } from "./scopes.js";
import { type Parse, parseScript } from "./syntax.js";
import { type Marker, Uses } from "./uses.js";

export interface Context {
  /** This is called only if the module has a call to resolve. */
  setup: () => Setup;
  /** Returns the type argument of a call, as Spark's type. */
  typeOf: (call: CallExpression, module: Script) => DataType | Problem[];
  /** Calls that only a type checker can recognise, such as those through a re-export, by where they end. */
  otherCalls?: ReadonlyMap<number, Marker>;
}

export interface Script {
  source: Source;
  scopes: Scopes;
  uses: Uses;
}

export interface Resolved {
  replacements: { call: CallExpression; schema: Schema }[];
  /** Imports and the values of aliases that nothing needs once the calls are replaced. */
  unneeded: { imports: Node[]; aliases: Node[] };
  problems: Problem[];
}

export function readScript(source: Source, parse?: Parse): Script | Problem {
  const program = parseScript(source, parse);
  if (!("body" in program)) return program;
  const scopes = new Scopes(program, source.text);
  return { source, scopes, uses: new Uses(program, scopes) };
}

export function resolveCalls(script: Script, context: Context): Resolved {
  const { source, scopes, uses } = script;
  const problems = uses.escapes.flatMap((escape) =>
    escape.exported && context.otherCalls ? [] : escaped(escape, source),
  );
  const replacements: Resolved["replacements"] = [];
  let isWhole = !uses.needsPackage;
  let setup: Setup | undefined;
  for (const call of context.otherCalls?.size ? scopes.callsWith("") : uses.calls.keys()) {
    if (call.type !== "CallExpression") continue;
    const marker = uses.calls.get(call) ?? context.otherCalls?.get(call.end);
    if (!marker) continue;
    setup ??= context.setup();
    const type =
      marker === "hint" ? hinted(call, script, setup, problems) : typed(call, script, context, problems);
    if (type) replacements.push({ call, schema: schemaText(type, setup.target) });
    else isWhole = false;
  }
  const unneeded = isWhole && uses.calls.size > 0 ? uses : { imports: [], aliases: [] };
  return { replacements, unneeded, problems: problems.sort((a, b) => a.at.start - b.at.start) };
}

function escaped({ node, marker, exported }: Uses["escapes"][number], source: Source): Problem {
  const effect = {
    hint: "which then compile at run time",
    schemaOf: "which then throw",
    package: "so there `hint` compiles at run time and `schemaOf` throws",
  }[marker];
  const subject = marker === "package" ? "hint2schema" : `\`${marker}\``;
  return {
    code: "run-time-call",
    message: `${subject} is ${exported ? "exported again" : "passed on"} here, and the build cannot follow it to its calls, ${effect}`,
    at: placeIn(source, node),
    help: 'import it from "hint2schema" in each module that calls it',
  };
}

function typed(
  call: CallExpression,
  script: Script,
  context: Context,
  problems: Problem[],
): DataType | undefined {
  if (call.arguments.length > 0) {
    const message = "`schemaOf` takes a type and no value, as in `schemaOf<typeof row>()`";
    return void problems.push({ code: "invalid-call", message, at: placeIn(script.source, call) });
  }
  const type = context.typeOf(call, script);
  return Array.isArray(type) ? void problems.push(...type) : type;
}

function hinted(
  call: CallExpression,
  { source, scopes }: Script,
  setup: Setup,
  problems: Problem[],
): DataType | undefined {
  const [argument, extra] = call.arguments;
  if (!argument || extra) {
    const message = "`hint` takes one argument: the text of a hint";
    return void problems.push({ code: "invalid-call", message, at: placeIn(source, call) });
  }
  const pieces = constantText(argument, scopes, source.text);
  if (!pieces) {
    const message =
      "this text is not a constant of the module, so the hint compiles at run time, for spark-4";
    const help =
      "write the text here, or in a `const` of this module, to leave the compiler out of the build";
    return void problems.push({ code: "run-time-call", message, at: placeIn(source, argument), help });
  }
  const hint = new Source("", pieces.map(({ text }) => text).join(""));
  const result = compileHintWith(hint.text, setup.target, setup.fileOptions);
  const inModule = ({ line, column, endLine, endColumn }: Excerpt): Place => {
    const span = { start: hint.offsetAt(line, column), end: hint.offsetAt(endLine, endColumn) };
    return placeIn(source, writtenAt(pieces, span, source.text));
  };
  for (const { code, message, help, related, ...excerpt } of result.diagnostics) {
    const note = related && { message: related.message, at: inModule(related) };
    problems.push({ code, message, help, at: inModule(excerpt), related: note });
  }
  return (setup.index ? result : withoutIndex(result)).schema ?? undefined;
}
