/** Whether `check` can find anything in a file, told from its text and that of the modules that it imports. */
import { hashOf, type Mention, Role, type Skim } from "../../parser/index.js";
import type { Files, ParsedFile } from "../files.js";
import { ownHintReaders, sharedHintReaders } from "../frames/unknown-frames.js";
import { modulesAlong } from "../import-graph.js";
import { isKnownLibrary } from "../library/names.js";
import { hintedLines } from "./hints.js";

type Test = (file: ParsedFile) => boolean;

/** No frame is known to be Spark's, and no function to be a udf, without one of these. */
const mentionsSpark: Test = ({ source: { text, cells } }) =>
  /spark|koalas|pandas_api|InPandas/.test(text) || (cells.length > 0 && /%run|udf/.test(text));

/** Says yes of a file that cannot be skimmed, and of a notebook that runs another. */
function having(names: Iterable<string>, counts: (mention: Mention, skim: Skim) => unknown): Test {
  const pattern = new RegExp([...names, "%run"].join("|"));
  return (file) => {
    if (!pattern.test(file.source.text)) return false;
    const { skim } = file;
    return !skim || [...names].some((name) => skim.mentions(name).some((each) => counts(each, skim)));
  };
}

const isAttribute = ({ role }: Mention): number => role & (Role.attribute | Role.imported);

const callsSpark = having(
  [...ownHintReaders, "mapInPandas", "applyInPandas", "udf", "pandas_udf"],
  (mention, skim) =>
    mention.line.form === "import"
      ? mention.role & Role.imported
      : isAttribute(mention) || skim.binders("*").length > 0,
);
const callsPandas = having(sharedHintReaders, isAttribute);
const converts = having(["koalas", "pandas_api", "to_koalas", "to_pandas_on_spark", "pandas_on_spark"], isAttribute);
const sql = hashOf("sql");

const hasPandasOnSpark: Test = (file) =>
  mentionsSpark(file) &&
  (converts(file) ||
    (file.skim?.mentions("pandas").some((each) => isAttribute(each) && each.owner !== sql) ??
      true));

/** Whether the file, or a module that it leads to, has anything to do with Spark. */
export function reachesSpark(files: Files, file: ParsedFile | undefined): boolean {
  return file !== undefined && reaches(files, file, mentionsSpark);
}

/** Of a file that reaches Spark. `hasFrames` says that the user has declared some, which may be of any library. */
export function mayHaveFindings(files: Files, file: ParsedFile, hasFrames: boolean): boolean {
  return (
    !file.skim ||
    reaches(files, file, callsSpark) ||
    (reaches(files, file, callsPandas) && (hasFrames || reaches(files, file, hasPandasOnSpark))) ||
    hintedLines(file, file.skim, files).length > 0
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
    if (test(file)) return true;
    const imports = memory.imports.get(path) ?? importsIn(files, file);
    memory.imports.set(path, imports);
    for (const next of imports) if (!clear.has(next)) pending.add(next);
  }
  for (const path of pending) clear.add(path);
  return false;
}

const imported = /import\b[ \t]*(\([^)]{0,100000}\)|(?:\\\r?\n|[^\r\n#;])*)/g;
const lead = /(?:^|[;:\r\n])[ \t\f]*(?:from[ \t]*(\.*)[ \t]*([^\s()]*)[ \t]+)?$/;

function importsIn(files: Files, { source: { file, text } }: ParsedFile): string[] {
  const paths = new Set<string>();
  for (const { 1: list = "", index } of text.matchAll(imported)) {
    const before = text.slice(Math.max(0, index - 300), index);
    const [isStatement, dots = "", module = ""] = lead.exec(`\n${before.slice(before.lastIndexOf("\n") + 1)}`) ?? [];
    if (!isStatement || (dots === "" && isKnownLibrary(module.split(".", 1)[0] ?? ""))) continue;
    for (const each of list.replace(/#.*/g, "").split(",")) {
      const name = /[^\s()\\]+/.exec(each)?.[0] ?? "";
      for (const { path } of modulesAlong(files, file, dots.length, `${module}.${name}`)) paths.add(path);
    }
  }
  return [...paths];
}
