/** Settings from `[tool.hint2schema]` in pyproject.toml, or `hint2schema` in package.json. */
import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { type Target, targets } from "../schema/target.js";
import { decode } from "./decode.js";
import { type Format, formats } from "./formats.js";
import { load } from "./lazy.js";
import { ancestors, stat } from "./paths.js";
import { unreadable, UsageError } from "./usage-error.js";

export interface Config {
  target?: Target;
  format?: Format;
  index?: boolean;
  /** Patterns as in .gitignore, and the folder that they start from. */
  exclude?: { folder: string; patterns: string[] };
  /** Absolute. */
  importRoots?: string[];
  conf?: Map<string, string>;
  /** Each frame's DDL or path, and the folder that a path starts from. */
  frames?: { folder: string; sources: Map<string, string> };
}

type Table = Record<string, unknown>;

const sections: Record<string, (text: string) => unknown> = {
  "pyproject.toml": (text) => (load("smol-toml").parse(text).tool as Table | undefined)?.hint2schema,
  "package.json": (text) => (JSON.parse(text) as Table | null)?.hint2schema,
};

/** The nearest config at or above an input, if that is a path, or else at or above the current folder. */
export function configNear(input: string): Config {
  const entry = stat(input);
  const starts = [...(entry ? [resolve(entry.isDirectory() ? input : dirname(input))] : []), process.cwd()];
  for (const folder of new Set(starts.flatMap(ancestors))) {
    for (const [name, sectionOf] of Object.entries(sections)) {
      const path = join(folder, name);
      const section = stat(path)?.isFile() ? readSection(path, sectionOf) : undefined;
      if (section !== undefined) return validate(section, path);
    }
  }
  return {};
}

function readSection(path: string, sectionOf: (text: string) => unknown): unknown {
  try {
    const bytes = readFileSync(path);
    // A file that never mentions us is not ours to parse, or to complain about. The NULs are those of UTF-16.
    if (!bytes.toString("latin1").replaceAll("\0", "").includes("hint2schema")) return undefined;
    return sectionOf(decode(bytes).replace(/\r\n?/g, "\n"));
  } catch (thrown) {
    const { message, line, column, code } = thrown as Error & {
      line?: number;
      column?: number;
      code?: string;
    };
    const place = relative(".", path) + (line ? `:${line}:${column}` : "");
    throw unreadable(place, { code, message: message.split("\n")[0] });
  }
}

function validate(section: unknown, path: string): Config {
  const fail = (message: string): never => {
    throw new UsageError(`${relative(".", path)}: ${message}`);
  };
  if (typeof section !== "object" || !section || Array.isArray(section)) {
    return fail("`hint2schema` must be a table of settings");
  }
  const folder = dirname(path);
  const config: Config = {};
  for (const [key, value] of Object.entries(section as Table)) {
    const expected = (what: string): never =>
      fail(`\`${key}\` must be ${what}, not ${JSON.stringify(value)}`);
    const oneOf = <T>(choices: readonly T[]): T =>
      choices.includes(value as T) ? (value as T) : expected(`one of ${choices.join(", ")}`);
    const strings = (): string[] =>
      Array.isArray(value) && value.every((each) => typeof each === "string")
        ? value
        : expected("a list of strings");
    const pairs = (): Map<string, string> =>
      new Map(pairsIn(value, "") ?? expected("a table of names and values"));
    // Python projects write `import-roots` or `import_roots`, and JavaScript ones `importRoots`.
    const name = key
      .replaceAll("_", "-")
      .replace(/(?<=[a-z])[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    if (name === "target") config.target = oneOf(targets);
    else if (name === "format") config.format = oneOf(formats);
    else if (name === "index") config.index = oneOf([true, false]);
    else if (name === "no-index") config.index = !oneOf([true, false]);
    else if (name === "exclude") config.exclude = { folder, patterns: strings() };
    else if (name === "import-roots") config.importRoots = strings().map((root) => resolve(folder, root));
    else if (name === "conf") config.conf = pairs();
    else if (name === "frames" || name === "frame") config.frames = { folder, sources: pairs() };
    else {
      fail(
        `unknown setting \`${key}\`: the settings are target, format, index, exclude, import-roots, frames and conf`,
      );
    }
  }
  return config;
}

/** A table, or a list of `NAME=VALUE` as on the command line. TOML reads a key with dots as tables inside one another. */
function pairsIn(value: unknown, prefix: string): [string, string][] | undefined {
  if (prefix && (typeof value === "string" || typeof value === "boolean" || typeof value === "number")) {
    return [[prefix, String(value)]];
  }
  if (typeof value !== "object" || value === null) return undefined;
  // A schema in Spark's JSON form may stand in the config itself.
  if (prefix && (value as Table).type === "struct") return [[prefix, JSON.stringify(value)]];
  const parts = Array.isArray(value)
    ? value.map((each) =>
        !prefix && typeof each === "string" && each.includes("=")
          ? [each.split(/=(.*)/s, 2) as [string, string]]
          : undefined,
      )
    : Object.entries(value).map(([key, each]) => pairsIn(each, prefix ? `${prefix}.${key}` : key));
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}
