/**
 * Starts the bundled command from V8's bytecode, much as Python starts from `__pycache__`. Compiling the bundle
 * takes longer than compiling a hint, and Node 20 has no cache of its own for that.
 */
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const folder = __dirname;
const bundle = join(folder, "cli.cjs");
const cache = join(folder, `cli.${process.versions.v8}-${process.arch}.cache`);

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

function writeCache(script: Script): void {
  const partial = `${cache}.${process.pid}`;
  try {
    writeFileSync(partial, script.createCachedData());
    renameSync(partial, cache);
  } catch {
    // A read-only installation works without it.
  }
}

const cachedData = readCache();
const script = new Script(`(function (require, __filename) {${readFileSync(bundle, "utf8")}\n})`, {
  filename: bundle,
  cachedData,
});
// Bytecode made under other flags would be refused by every ordinary run.
if (!cachedData && process.execArgv.length === 0 && !process.env.NODE_OPTIONS) {
  process.on("exit", () => writeCache(script));
}
(script.runInThisContext() as (load: NodeJS.Require, file: string) => void)(require, bundle);
