/** The main command: tells a hint from paths, and compiles it. */
import { dirname, resolve } from "node:path";
import { compileHint } from "../checker/compile-hint.js";
import { parseExpression } from "../parser/index.js";
import type { Target } from "../schema/target.js";
import { compilePaths } from "./compile-paths.js";
import { findConfig } from "./config.js";
import { decodePython } from "./decode.js";
import type { Format } from "./formats.js";
import { Output } from "./output.js";
import { stat } from "./paths.js";
import { unreadable, UsageError } from "./usage-error.js";

export interface Flags {
  format?: Format;
  function?: string;
  index?: boolean;
  target?: Target;
}

export async function compile(inputs: string[], flags: Flags): Promise<number> {
  const [first = ""] = inputs;
  const start = stat(first);
  const config = findConfig([
    ...(start ? [resolve(start.isDirectory() ? first : dirname(first))] : []),
    process.cwd(),
  ]);
  const output = new Output(flags.format ?? config.format ?? "ddl", flags.index ?? config.index ?? true);
  const stdin = inputs.includes("-") ? await readStdin() : undefined;
  const hint = hintAmong(inputs, stdin);
  if (hint === undefined) {
    compilePaths(
      {
        paths: inputs,
        stdin,
        config,
        function: flags.function,
        target: flags.target,
        usualTarget: config.target,
      },
      output,
    );
    return output.finish();
  }

  const result = compileHint(hint, { target: flags.target ?? config.target });
  const [problem] = result.diagnostics;
  // A lone word that is nothing like a type was most likely meant as a path.
  if (stdin === undefined && /^[\w.]+$/.test(hint) && problem?.code === "undefined-name" && !problem.help) {
    throw unreadable(hint, { code: "ENOENT" });
  }
  if (flags.function !== undefined) {
    throw new UsageError(`--function needs a file or folder, and none is named ${hint}`);
  }
  output.bare(result);
  output.diagnostics(result.diagnostics);
  return output.finish();
}

function hintAmong(inputs: string[], stdin: string | undefined): string | undefined {
  const [first = "", second] = inputs;
  if (first === "-" && second === undefined && stdin !== undefined) {
    return isLoneHint(stdin) ? stdin.trim() : undefined;
  }
  if (first.trim() === "") throw new UsageError("expected a hint or a path, and the argument is empty");
  if (second === undefined) return isPath(first) ? undefined : first;
  const stray = inputs.find((input) => /\[/.test(input) && !isPath(input));
  if (stray) {
    throw new UsageError(`${stray} is not a path. Give a hint on its own, in quotes: 'DataFrame[int, str]'`);
  }
  return undefined;
}

function isPath(input: string): boolean {
  if (input === "-" || stat(input)) return true;
  return /\.(?:py|ipynb)$/i.test(input) || (!/["'[(]/.test(input) && /[-/\\]|^\.(?!\.\.$)/.test(input));
}

/** A module that is a single expression has no functions, so nothing is lost by reading it as a hint. */
function isLoneHint(text: string): boolean {
  const tree = parseExpression(text);
  if (!("kind" in tree)) return /^\s*[\w.]*(?:DataFrame|Series)\[[^\n]*\s*$/.test(text);
  return ["Subscript", "Name", "Attribute"].includes(tree.kind) || /^\s*["'][\w.]+\[/.test(text);
}

async function readStdin(): Promise<string> {
  try {
    const chunks: Buffer[] = [];
    for await (const chunk of process.stdin) chunks.push(chunk as Buffer);
    return decodePython(Buffer.concat(chunks));
  } catch (thrown) {
    throw unreadable("stdin", thrown);
  }
}
