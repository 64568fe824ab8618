/** Writes the findings of `check` as text, in each of its formats. */
import { renderDiagnostic } from "../../emit/code-frame.js";
import { printable } from "../../emit/terminal-text.js";
import { type Finding, isSafe } from "../../lint/finding.js";
import type { Checked } from "../../project/check-files.js";
import type { OutputFormat } from "../../project/config.js";
import { cached } from "../../schema/cached.js";
import { type Location, Source } from "../../schema/source.js";
import { toSarif } from "./sarif.js";

export interface ShownFix {
  safety: "safe" | "unsafe";
  /** These say what an unsafe fix would change. */
  changes: readonly string[];
  edits: (Location & { text: string })[];
}

/** A finding with the paths that the user sees, and with lines and columns in its edits. */
export interface Shown extends Omit<Finding, "fix"> {
  fix: ShownFix | null;
}

export function shownFindings({ findings, shown, textOf }: Checked): Shown[] {
  const sources = new Map<string, Source>();
  const sourceOf = (path: string): Source =>
    cached(sources, path, () => new Source(shown(path), textOf(path)));
  return findings.map(({ fix, related, ...finding }) => ({
    ...finding,
    file: shown(finding.file),
    related: related && { ...related, file: shown(related.file) },
    fix: fix
      ? {
          safety: isSafe(fix) ? "safe" : "unsafe",
          changes: fix.changes,
          edits: fix.edits.map((edit) => ({ ...sourceOf(edit.file).locate(edit), text: edit.text })),
        }
      : null,
  }));
}

function fixNote({ fix, unfixable }: Shown): string | undefined {
  if (!fix) return unfixable && `none, because ${unfixable}`;
  return fix.safety === "safe" ? "safe" : `unsafe: ${fix.changes.join("; ")}`;
}

/** Joins the message with its advice, for the formats that have only one text. */
export function wholeMessage(finding: Shown): string {
  const note = fixNote(finding);
  // These formats point at the lines of a file, which a cell does not have.
  const place = finding.cell ? `cell ${finding.cell}, line ${finding.line}: ` : "";
  const lines = [place + finding.message, finding.help && `help: ${finding.help}`, note && `fix: ${note}`];
  return lines.filter(Boolean).join("\n");
}

function toJson(finding: Shown): object {
  const { file, cell, line, column, endLine, endColumn, code, severity, message, help = null, fix } = finding;
  const advice = finding.unfixable
    ? [help, `no fix, because ${finding.unfixable}`].filter(Boolean).join("; ")
    : help;
  return { file, cell, line, column, endLine, endColumn, code, severity, message, help: advice, fix };
}

/** Writes a workflow command of GitHub Actions. Nothing in a path or a message can start another. */
function toAnnotation(finding: Shown): string {
  const escaped = (text: string, special: RegExp): string =>
    text.replace(/[^\n]+/g, printable).replace(special, (each) => encodeURIComponent(each));
  const { file, cell, line, column, endLine, endColumn, code, severity } = finding;
  // GitHub takes columns only within one line.
  const place = {
    file,
    ...(!cell && { line, endLine }),
    ...(!cell && line === endLine && { col: column, endColumn }),
    title: `hint2schema (${code})`,
  };
  const properties = Object.entries(place).map(
    ([key, value]) => `${key}=${escaped(String(value), /[%\n:,]/g)}`,
  );
  return `::${severity} ${properties.join(",")}::${escaped(wholeMessage(finding), /[%\n]/g)}\n`;
}

export const findingFormats: Record<OutputFormat, (findings: readonly Shown[], colour: boolean) => string> = {
  pretty: (findings, colour) =>
    findings.map((each) => renderDiagnostic(each, colour, fixNote(each))).join(""),
  json: (findings) => `${JSON.stringify(findings.map(toJson), null, 2)}\n`,
  github: (findings) => findings.map(toAnnotation).join(""),
  sarif: (findings) => `${JSON.stringify(toSarif(findings), null, 2)}\n`,
};
