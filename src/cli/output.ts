/** Prints results to stdout and diagnostics to stderr, and keeps the exit code that they add up to. */
import { listingInTypeScript } from "../build/typescript-module.js";
import { renderDiagnostic } from "../emit/code-frame.js";
import { toDtypes } from "../emit/dtypes.js";
import { type Format, type Formatter, schemaFormats } from "../emit/formats.js";
import { Inexpressible } from "../emit/hint.js";
import { toReport } from "../emit/report.js";
import { printable } from "../emit/terminal-text.js";
import type { Setup } from "../project/setup.js";
import type { Diagnostic } from "../schema/diagnostics.js";
import { type CompiledFunction, type CompiledHint, withoutIndex } from "../schema/result.js";
import { fileAndLine } from "../schema/source.js";
import type { DataType } from "../schema/types.js";
import { print, printError, printToStderr, wantsColour } from "./terminal.js";

export class Output {
  exitCode = 0;
  private readonly entries: CompiledHint[] = [];

  constructor(
    readonly format: Format,
    private readonly setup: Pick<Setup, "index" | "rows">,
  ) {}

  /** Prints a schema and nothing else, ready for another program. */
  bare(result: CompiledHint): void {
    const text = this.render(result);
    if (text !== undefined) print(text.endsWith("\n") ? text : `${text}\n`);
  }

  listed(result: CompiledFunction): void {
    const text = this.render(result);
    const label = printable(`${fileAndLine(result)}: ${result.function}:`);
    if (text !== undefined) print(text.endsWith("\n") ? `${label}\n${text}\n` : `${label} ${text}\n`);
  }

  diagnostics(all: readonly Diagnostic[]): void {
    for (const diagnostic of all) {
      printToStderr(renderDiagnostic(diagnostic, wantsColour()));
      if (diagnostic.severity === "error") this.exitCode ||= 1;
    }
  }

  /** Prints an error that has no place in any file. */
  error(message: string, exitCode: 1 | 2): void {
    printError(message);
    this.exitCode = Math.max(this.exitCode, exitCode);
  }

  finish(): number {
    if (this.format === "report") print(`${toReport(this.entries)}\n`);
    if (this.format === "ts") print(listingInTypeScript(this.entries, this.setup.rows));
    return this.exitCode;
  }

  private render(whole: CompiledHint): string | undefined {
    const result = this.setup.index ? whole : withoutIndex(whole);
    if (this.format === "report" || this.format === "ts") this.entries.push(result);
    else if (this.format === "dtypes") return result.dtypes && toDtypes(result.dtypes);
    else if (result.schema) return this.formatted(schemaFormats[this.format], result.schema, result);
    return undefined;
  }

  private formatted(format: Formatter, schema: DataType, result: CompiledHint): string | undefined {
    try {
      return format(schema, result);
    } catch (thrown) {
      if (!(thrown instanceof Inexpressible)) throw thrown;
      const place = "file" in result ? `${fileAndLine(result as CompiledFunction)}: ` : "";
      this.error(`${place}error[unsupported-type]: ${thrown.message}`, 1);
      return undefined;
    }
  }
}
