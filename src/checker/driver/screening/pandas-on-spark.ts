/** Whether a file can come by a pandas-on-Spark object. */
import { hashOf, type Line, Role, type Skim } from "../../../parser/index.js";
import type { Files, ParsedFile } from "../../domain/files.js";
import { converters } from "../../libraries/common/unknown-frames.js";
import { boundBy } from "../../python/declarations.js";
import { statementOn } from "./lines.js";

const sql = hashOf("sql");

function converts(skim: Skim): boolean {
  return [...converters, "pandas_on_spark"].some((name) => skim.mentions(name).length > 0);
}

function linesNaming(skim: Skim): Line[] {
  const pandas = skim.mentions("pyspark").length > 0 ? skim.mentions("pandas") : [];
  return [...pandas, ...skim.mentions("koalas")]
    .filter(({ role, owner }) => role & (Role.attribute | Role.imported) && owner !== sql)
    .map(({ line }) => line);
}

/** If only to pass it on to another module. */
export function namesPandasOnSpark(skim: Skim): boolean {
  return converts(skim) || linesNaming(skim).length > 0;
}

/** In its own code, and other than in a return hint. */
export function usesPandasOnSpark(file: ParsedFile, skim: Skim, files: Files): boolean {
  if (converts(skim)) return true;
  const lines = linesNaming(skim);
  const names = new Set<string>();
  for (const line of lines) {
    const node = line.form === "import" ? statementOn(file, line, files) : undefined;
    if (!node) return true;
    for (const name of boundBy(node)) names.add(name);
  }
  if (names.size === 0 || names.has("*")) return names.size > 0;

  // The text is searched, since a parameter's annotation can be in quotes.
  const harmless = [...lines, ...skim.functions.map(({ returns }) => returns)];
  for (const { index } of file.source.text.matchAll(
    new RegExp(String.raw`(?<![\w.])(?:${[...names].join("|")})\b`, "g"),
  )) {
    if (!harmless.some(({ start, end }) => start <= index && index < end)) return true;
  }
  return false;
}
