/** Renders a diagnostic as text: its place and cause, the line with the fault marked, and what to write instead. */
import type { Diagnostic, Excerpt } from "../schema/diagnostics.js";
import { fileAndLine } from "../schema/source.js";
import { displayWidth, printable } from "./terminal-text.js";

type Paint = (text: string) => string;

/** This many characters of a long line are shown before the mark, and from the mark on. */
const before = 70;
const after = 90;

/** A message can quote the user's own text, or a schema of thousands of columns. */
function shortened(text: string): string {
  return text.length > 2000 ? `${text.slice(0, 1500)} ... ${text.slice(-300)}` : text;
}

/** `fix` is what `check` says of a finding's fix. */
export function renderDiagnostic(
  diagnostic: Omit<Diagnostic, "code"> & { code: string },
  colour: boolean,
  fix?: string,
): string {
  const style = (code: number) => (text: string) => (colour ? `\x1b[${code}m${text}\x1b[0m` : text);
  const [bold, dim, red, yellow, cyan] = [style(1), style(2), style(31), style(33), style(36)];
  const { severity, code, message, related, help } = diagnostic;
  const paint = severity === "error" ? red : yellow;
  const gutter = String(Math.max(diagnostic.line, related?.line ?? 0)).length + 1;
  const section = (excerpt: Excerpt, label: string, text: string, mark: Paint): string[] => {
    const [line, marker] = frame(excerpt);
    return [
      `${bold(`${printable(fileAndLine(excerpt))}:${excerpt.column}:`)} ${mark(`${label}:`)} ${printable(shortened(text))}`,
      `${dim(`${String(excerpt.line).padStart(gutter)} |`)} ${line}`.trimEnd(),
      `${dim(`${" ".repeat(gutter)} |`)} ${marker.replace(/\^+/, mark)}`,
    ];
  };
  return [
    ...section(diagnostic, `${severity}[${code}]`, message, paint),
    ...(related ? section(related, "note", related.message, cyan) : []),
    ...(help ? [`${" ".repeat(gutter)} ${cyan("help:")} ${printable(shortened(help))}`] : []),
    ...(fix ? [`${" ".repeat(gutter)} ${cyan("fix:")} ${printable(shortened(fix))}`] : []),
    "\n",
  ].join("\n");
}

function frame({ lineText, line, column, endLine, endColumn }: Excerpt): [line: string, marker: string] {
  // Columns count code points, which only a line with surrogate pairs has to be split into.
  const characters = /[\ud800-\udbff]/.test(lineText) ? Array.from(lineText) : lineText;
  const start = column - 1;
  const from = start > before + 30 ? start - before : 0;
  const to = Math.min(characters.length, start + after);
  const end = Math.min(to, endLine === line ? endColumn - 1 : to);
  const show = (first: number, last: number): string =>
    printable(Array.from(characters.slice(first, last)).join("").replaceAll("\t", "    "));
  const lead = (from > 0 ? "..." : "") + show(from, start);
  return [
    lead + show(start, to) + (to < characters.length ? "..." : ""),
    " ".repeat(displayWidth(lead)) + "^".repeat(Math.max(1, displayWidth(show(start, end)))),
  ];
}
