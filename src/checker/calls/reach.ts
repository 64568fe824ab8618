/** Whether a file can have anything to do with Spark, told from its text and that of the modules that it imports. */
import type { Files } from "../files.js";
import type { Located } from "../files.js";
import { modulesAlong } from "../import-graph.js";
import { isKnownLibrary } from "../library/names.js";

/** No frame is known to be Spark's, and no function to be a udf, without one of these. */
const mention = /[Ss]park|%run|udf|koalas|pandas_api|InPandas/;

const imports =
  /(?:^|[;:])[ \t\f]*(?:from[ \t]*(\.*)[ \t]*([^\s()]*)[ \t]+)?import\b[ \t]*(\([^)]*\)|(?:\\\r?\n|[^\r\n#;])*)/gm;

/** The files that neither mention Spark nor lead to one that does. */
const clearFiles = new WeakMap<Files, Set<string>>();

export function reachesSpark(files: Files, path: string, text = files.text(path)): boolean {
  const clear = clearFiles.get(files) ?? new Set();
  clearFiles.set(files, clear);
  const pending = new Map([[path, text]]);
  for (const [file, own] of pending) {
    if (typeof own !== "string") continue;
    if (mention.test(own)) return true;
    for (const { path: next } of importsIn(files, file, own)) {
      if (!clear.has(next) && !pending.has(next)) pending.set(next, files.text(next));
    }
  }
  for (const file of pending.keys()) clear.add(file);
  return false;
}

function importsIn(files: Files, file: string, text: string): Located[] {
  return [...text.matchAll(imports)].flatMap(([, dots = "", module = "", list = ""]) => {
    if (dots === "" && isKnownLibrary(module.replace(/\..*/, ""))) return [];
    const names = list
      .replace(/#.*/g, "")
      .split(",")
      .map((each) => /[^\s()\\]+/.exec(each)?.[0] ?? "");
    return names.flatMap((name) => modulesAlong(files, file, dots.length, `${module}.${name}`));
  });
}
