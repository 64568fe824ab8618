/** Reads the checker's cases from test/cases/. docs/development.md describes their syntax. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { SourceOptions, Target } from "../../../src/index.js";
import { root } from "../command.js";

export interface Module {
  path: string;
  /** The Python text, without the comments that are addressed to the harness. */
  text: string;
  /** For each of its lines, the line of the case file that it came from. */
  origins: number[];
}

/** A line of a module. */
export interface Position {
  module: Module;
  line: number;
}

export interface ExpectedSchema extends Position {
  of: "function" | "variable";
  name: string;
  /** Null where the case says `none`. */
  ddl: string | null;
}

export interface ExpectedDiagnostic extends Position {
  kind: "error" | "warning" | "finding";
  code: string;
  /** Such as `help="..."`. A bare string has the key `text`. */
  details: [key: string, value: string][];
  written: string;
}

export interface Case {
  title: string;
  file: string;
  /** The first is `main.py`. */
  modules: Module[];
  /** Undefined stands for the target that the imports choose. */
  targets: (Target | undefined)[];
  given: Required<Pick<SourceOptions, "frames" | "conf">>;
  only?: "schemas" | "check";
  /** Why real Spark cannot be asked about it. */
  notLive?: string;
  schemas: ExpectedSchema[];
  diagnostics: ExpectedDiagnostic[];
}

interface Line {
  text: string;
  origin: number;
}

const expectationStart = /(?:^|\s+)# (?=(?:schema|error|warning|finding):)/;
const settingLine = /^# (target|frame|conf|only|not-live):(.*)$/;
/** A comment of this shape that neither we nor a known tool reads is probably a misspelt expectation. */
const strayComment = /(?:^|\s)# ?(?!(?:hint2schema|noqa|type|coding):)([a-z-]+):(?:\s|$)/;
const detail = /^(?:(message|help|at|reason)=)?("(?:[^"\\]|\\.)*")\s*|^fix=(safe|unsafe|none)\b\s*/;

/** The lines before the first heading, and then each heading's text with the lines under it. */
function sections(lines: Line[], heading: RegExp): { name: string; lines: Line[] }[] {
  const found = [{ name: "", lines: [] }];
  for (const line of lines) {
    const match = heading.exec(line.text);
    if (match) found.push({ name: match[1].trim(), lines: [] });
    else found.at(-1).lines.push(line);
  }
  return found;
}

/** Puts a number in place of `{line}` or `{line-2}`. */
const withLines = (text: string, line: number) =>
  text.replace(/\{line([+-]\d+)?\}/g, (_, offset = 0) => String(line + Number(offset)));

function applySetting(into: Case, name: string, value: string): void {
  const [, key, assigned] = /^(.+?)\s*=\s*(.+)$/.exec(value) ?? [];
  if (name === "target" && value) into.targets = value.split(/\s+/) as Target[];
  else if (name === "frame" && key) into.given.frames[key] = assigned;
  else if (name === "conf" && key) into.given.conf[key] = assigned;
  else if (name === "only" && (value === "schemas" || value === "check")) into.only = value;
  else if (name === "not-live" && value) into.notLive = value;
  else throw new Error(`\`${name}\` cannot be \`${value}\``);
}

function detailsIn(text: string, line: number): ExpectedDiagnostic["details"] {
  if (text === "") return [];
  const [matched, key = "text", quoted, fix] = detail.exec(text) ?? [];
  if (!matched) throw new Error(`cannot read \`${text}\``);
  const first: [string, string] = fix ? ["fix", fix] : [key, withLines(JSON.parse(quoted), line)];
  return [first, ...detailsIn(text.slice(matched.length), line)];
}

function addExpectation(into: Case, written: string, code: string, at: Position): void {
  const [, kind, value] = /^(\w+):\s*(.*?)\s*$/.exec(written);
  if (kind !== "schema") {
    const [, name, rest] = /^(\S*)\s*(.*)$/.exec(value);
    const details = detailsIn(rest, at.line);
    into.diagnostics.push({ ...at, kind: kind as ExpectedDiagnostic["kind"], code: name, details, written });
    return;
  }
  const [, def, name] = /^\s*((?:async )?def )?([\p{XID_Start}_]\p{XID_Continue}*)/u.exec(code) ?? [];
  if (!name) throw new Error("a schema belongs on a `def`, or on a line that starts with a variable");
  into.schemas.push({ ...at, of: def ? "function" : "variable", name, ddl: value === "none" ? null : value });
}

function addModule(into: Case, path: string, lines: Line[]): void {
  const module: Module = { path, text: "", origins: [] };
  into.modules.push(module);
  /** Expectations on lines of their own wait here for the next line of code. */
  const waiting: string[] = [];
  for (const { text, origin } of lines) {
    try {
      const setting = settingLine.exec(text);
      if (setting) {
        applySetting(into, setting[1], withLines(setting[2].trim(), module.origins.length + 1));
        continue;
      }
      const [code, ...expectations] = text.split(expectationStart);
      const stray = strayComment.exec(code);
      if (stray) {
        throw new Error(`\`# ${stray[1]}:\` is not an expectation, or a setting on a line of its own`);
      }
      waiting.push(...expectations);
      if (code === "" && expectations.length > 0) continue;
      module.text += `${code}\n`;
      const line = module.origins.push(origin);
      if (/^\s*(?:#|$)/.test(code)) continue;
      for (const written of waiting.splice(0)) addExpectation(into, written, code, { module, line });
    } catch (error) {
      throw new Error(`${into.file}:${origin}: ${error.message}`, { cause: error });
    }
  }
  if (waiting.length > 0) throw new Error(`${into.file}: no code follows \`# ${waiting[0]}\``);
}

export function parseCases(file: string, text: string): Case[] {
  const lines = text.split(/\r?\n/).map((each, at) => ({ text: each, origin: at + 1 }));
  const [preamble, ...headed] = sections(lines, /^# ===(.*)$/);
  const [sharedMain, ...sharedModules] = sections(preamble.lines, /^# --- (.+)$/);
  return (headed.length > 0 ? headed : [{ name: file, lines: [] }]).map(({ name, lines: own }) => {
    const [main, ...others] = sections(own, /^# --- (.+)$/);
    const parsed: Case = {
      title: name || own.find((line) => /^[^#]/.test(line.text))?.text.split(expectationStart)[0],
      file,
      modules: [],
      targets: [undefined],
      given: { frames: {}, conf: {} },
      schemas: [],
      diagnostics: [],
    };
    addModule(parsed, "main.py", [...sharedMain.lines, ...main.lines]);
    for (const module of [...sharedModules, ...others]) addModule(parsed, module.name, module.lines);
    if (new Set(parsed.modules.map(({ path }) => path)).size < parsed.modules.length) {
      throw new Error(`${file}: two modules of "${parsed.title}" have the same path`);
    }
    return parsed;
  });
}

/** The paths of the case files, from the root of the repository. */
export const caseFiles = () =>
  readdirSync(join(root, "test/cases"), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".py"))
    .map((path) => `test/cases/${path.replaceAll("\\", "/")}`)
    .sort();

export const casesIn = (file: string) => parseCases(file, readFileSync(join(root, file), "utf8"));

export const textsOf = ({ modules }: Case): Record<string, string> =>
  Object.fromEntries(modules.map(({ path, text }) => [path, text]));
