/** Whether `check` can find anything in a file, told from its text and that of the modules that it imports. */
import { type Line, Role, type Skim } from "../../../parser/index.js";
import type { Files, ParsedFile } from "../../domain/files.js";
import { ownHintReaders, sharedHintReaders } from "../../libraries/common/unknown-frames.js";
import { modulesAlong } from "../import-graph.js";
import { isKnownLibrary } from "../registry.js";
import { statementOn } from "./lines.js";
import { namesPandasOnSpark } from "./pandas-on-spark.js";
import { isOnlyDocumented, isOnNoFrame, isOnObject } from "./sites.js";

type Test = (file: ParsedFile, files: Files) => boolean;

/** No frame is known to be Spark's, and no function to be a udf, without one of these. */
const mentionsSpark: Test = ({ source: { text, cells } }) =>
  /spark|koalas|pandas_api|InPandas/.test(text) || (cells.length > 0 && /%run|udf/.test(text));

/** The lines where a file uses one of these as an attribute, or by a name that it imports. */
function linesWith(file: ParsedFile, skim: Skim, files: Files, names: readonly string[]): Line[] {
  const hasStar = skim.binders("*").length > 0;
  const aliasesOn = (line: Line, name: string): string[] => {
    const node = statementOn(file, line, files);
    if (node?.kind !== "ImportFrom") return file.source.text.slice(line.start, line.end).split(/\W+/);
    return node.names.flatMap((each) => (each.name === name ? (each.as ?? name) : []));
  };
  return names
    .flatMap((name) =>
      skim.mentions(name).flatMap((mention) => {
        const { role, line } = mention;
        if (role & Role.imported) return aliasesOn(line, name).flatMap((alias) => skim.mentions(alias));
        if (line.form === "import" || !(role & Role.attribute || hasStar) || isOnObject(mention)) return [];
        return sharedHintReaders.has(name) && isOnNoFrame(file, skim, files, mention) ? [] : mention;
      }),
    )
    .filter((mention) => !isOnlyDocumented(skim, mention))
    .map(({ line }) => line);
}

/** Says yes of a file that cannot be skimmed, and of a notebook that runs another. */
function having(names: readonly string[]): Test {
  const pattern = new RegExp([...names, "%run"].join("|"));
  return (file, files) =>
    (file.isSkimmed || pattern.test(file.source.text)) &&
    (file.skim ? linesWith(file, file.skim, files, names).length > 0 : pattern.test(file.source.text));
}

const sparkCalls = [...ownHintReaders, "mapInPandas", "applyInPandas", "udf", "pandas_udf"];
const callsSpark = having(sparkCalls);
const callsPandas = having([...sharedHintReaders]);

const hasPandasOnSpark: Test = (file, files) =>
  mentionsSpark(file, files) && (!file.skim || namesPandasOnSpark(file.skim));

/** The lines where a function may meet Spark. */
export function callLines(file: ParsedFile, skim: Skim, files: Files): Line[] {
  const shared = reaches(files, file, hasPandasOnSpark) ? sharedHintReaders : ["apply"];
  return linesWith(file, skim, files, [...sparkCalls, ...shared]);
}

/** Whether the file, or a module that it leads to, has anything to do with Spark. */
export function reachesSpark(files: Files, file: ParsedFile | undefined): boolean {
  return file !== undefined && reaches(files, file, mentionsSpark);
}

/** Whether it leads to a call that gives Spark a function. `hasFrames` says that the user has declared some, which may be of any library. */
export function reachesCall(files: Files, file: ParsedFile, hasFrames: boolean): boolean {
  return (
    reaches(files, file, callsSpark) ||
    (reaches(files, file, callsPandas) && (hasFrames || reaches(files, file, hasPandasOnSpark)))
  );
}

interface Memory {
  imports: Map<string, string[]>;
  /** The files that neither pass a test nor lead to one that does. */
  clear: Map<Test, Set<string>>;
}

const memories = new WeakMap<Files, Memory>();

function reaches(files: Files, first: ParsedFile, test: Test): boolean {
  const memory: Memory = memories.get(files) ?? { imports: new Map(), clear: new Map() };
  const clear = memory.clear.get(test) ?? new Set();
  memories.set(files, memory);
  memory.clear.set(test, clear);
  if (clear.has(first.source.file)) return false;
  const pending = new Set([first.source.file]);
  for (const path of pending) {
    const file = path === first.source.file ? first : files.get(path);
    if (!file) continue;
    if (test(file, files)) return true;
    const imports = memory.imports.get(path) ?? importsIn(files, file);
    memory.imports.set(path, imports);
    for (const next of imports) if (!clear.has(next)) pending.add(next);
  }
  for (const path of pending) clear.add(path);
  return false;
}

/** Matches at the word `import`, and looks back for the rest. */
const statement =
  /(?<=(?:^|[;:])[ \t\f]*(?:from[ \t]*(\.*)([^\s().][^\s()]*)?[ \t]+)?)import\b[ \t]*(\([^()]*\)|(?:\\\r?\n|[^\r\n#;])*)/my;

function importsIn(files: Files, { source: { file, text } }: ParsedFile): string[] {
  const paths = new Set<string>();
  const roots = files.importRoots(file);
  const isOwn = (dotted: string): boolean => {
    const name = dotted.includes(".") ? dotted.slice(0, dotted.indexOf(".")) : dotted;
    return !isKnownLibrary(name) && files.locate(roots, name) !== undefined;
  };
  for (const word = /import\b/g; word.test(text);) {
    statement.lastIndex = word.lastIndex - "import".length;
    const { 0: isStatement, 1: dots = "", 2: module = "", 3: list = "" } = statement.exec(text) ?? [];
    if (!isStatement || (dots === "" && module !== "" && !isOwn(module))) continue;
    for (const each of list.replace(/#.*/g, "").split(",")) {
      const name = /[^\s()\\]+/.exec(each)?.[0] ?? "";
      if (dots === "" && module === "" && !isOwn(name)) continue;
      for (const { path } of modulesAlong(files, file, dots.length, `${module}.${name}`)) paths.add(path);
    }
  }
  return [...paths];
}
