/** Parses a notebook a cell at a time, so that a fault stays in its cell. What is not Python is passed over. */
import type { NotebookCell } from "../../schema/notebook-text.js";
import type { Module } from "../python/ast.js";

/** Parses the text from `start` on, where a statement can be a magic. */
export type CellParser = (text: string, start: number) => Module;

/** After one of these magics, the rest of the cell is Python. Databricks writes its languages with one `%`. */
const pythonHeader =
  /^(?:%%(?:time|timeit|capture|prun|memit|pyspark|spark|local|python3?)|%py(?:thon)?)(?![\w-])/;
const otherHeader = /^(?:%%|%(?:md|md-sandbox|scala|r|sh|fs|skip)(?![\w-])|%sql[ \t]*$)/;
/** Such a cell is Python only if it parses: `%sql` may take a line or the cell, and a lone command needs no `%`. */
const maybePython =
  /^(?:%sql\b|(?:pip|conda|cd|ls|ll|cat|cp|mv|rm|mkdir|env|load_ext|matplotlib)[ \t][^\r\n]*\s*$)/;

const prefix = /^# MAGIC ?/gm;
const firstLine = /^(?:[ \t]*(?:# DBTITLE[^\r\n]*)?(?:\r\n?|\n))*[ \t\f]*/;

/** Returns the cell as the scanner should see it, with its length unchanged, or undefined if it is not Python. */
function pythonIn(written: string, isExported: boolean): string | undefined {
  const isCommented = isExported && written.startsWith("# MAGIC", firstLine.exec(written)?.[0].length);
  // A form feed takes up a place, and adds nothing to the indentation.
  const code = isCommented ? written.replace(prefix, (each) => "\f".repeat(each.length)) : written;
  const start = code.search(/^[ \t\f]*[^\s#]/m);
  const [header = ""] = /[^\r\n]*/.exec(code.slice(Math.max(0, start))) ?? [];
  const magic = header.trimStart();
  if (pythonHeader.test(magic)) {
    // A Databricks magic can have code after it on the same line.
    const rest = magic.startsWith("%%") ? "" : magic.replace(/^\S+\s*/, "");
    const length = header.length - rest.length;
    return code.slice(0, start) + "\f".repeat(length) + code.slice(start + length);
  }
  if (otherHeader.test(magic) || (isCommented && !/^[%!]/.test(magic))) return undefined;
  // The path can stand on a line of its own.
  return /^%run\s*$/.test(magic) ? code.replace(/(?<=%run)\s+/, (gap) => " ".repeat(gap.length)) : code;
}

export function parseCells(text: string, cells: readonly NotebookCell[], parse: CellParser): Module {
  const codes = cells.map(({ start, end, number }) => pythonIn(text.slice(start, end), number === undefined));
  const gapBefore = (at: number): string => text.slice(cells[at - 1]?.end ?? 0, cells[at]?.start);
  const shown = cells
    .map(({ start, end }, at) => gapBefore(at) + (codes[at] ?? text.slice(start, end)))
    .join("");
  const modules = cells.flatMap(({ start, end }, at) => {
    const code = codes[at];
    const module = code === undefined ? undefined : parse(shown.slice(0, end), start);
    return !module || (module.errors.length > 0 && maybePython.test(code?.trimStart() ?? "")) ? [] : module;
  });
  return { body: modules.flatMap(({ body }) => body), errors: modules.flatMap(({ errors }) => errors) };
}
