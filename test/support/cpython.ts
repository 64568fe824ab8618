import { readFileSync } from "node:fs";
import { loadPyodide } from "pyodide";

/** CPython 3.14, compiled to WebAssembly, with test/cpython/trees.py loaded. */
export async function startCPython() {
  const python = await loadPyodide();
  const globals = python.toPy({ __name__: "trees" });
  python.runPython(readFileSync(new URL("../cpython/trees.py", import.meta.url), "utf8"), { globals });
  const run = (code) => python.runPython(code, { globals });
  const describe = run("lambda text: json.dumps(describe(text))");
  return { run, describe: (text) => JSON.parse(describe(text)) };
}

/** Short programs that between them use the whole grammar, one to a line, with a sign for each line end. */
export function syntaxSamples() {
  const text = readFileSync(new URL("../../fixtures/python/syntax.txt", import.meta.url), "utf8");
  return text
    .trimEnd()
    .split("\n")
    .map((line) => `${line.replaceAll("⏎", "\n").replaceAll("\\t", "\t").replaceAll("\\f", "\f")}\n`);
}
