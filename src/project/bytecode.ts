/**
 * Loads a bundle of ours from V8's bytecode, much as Python starts from `__pycache__`. Compiling the bundle takes
 * longer than compiling a hint, and Node 20 has no cache of its own for that.
 */
import { readFileSync } from "node:fs";
import type * as v8 from "node:v8";
import { Script } from "node:vm";
import { writeCacheFile } from "./cache-file.js";

interface Caching {
  /** Bytecode for every function, which takes longer to load than that of those which the first run used. */
  isWhole?: boolean;
  isReadOnly?: boolean;
}

/** `require` is one for the bundle's folder. The result is what the bundle exports. */
export function loadBundle(
  bundle: string,
  require: NodeJS.Require,
  { isWhole, isReadOnly }: Caching = {},
): unknown {
  const cache = bundle.replace(
    /cjs$/,
    `${isWhole ? "whole." : ""}${process.versions.v8}-${process.arch}.cache`,
  );
  const cachedData = readCache(cache);
  const code = `(function (require, __filename, module) {${readFileSync(bundle, "utf8")}\n})`;
  const script = new Script(code, { filename: bundle, cachedData });
  // Bytecode made under other flags would be refused by every ordinary run.
  if (!cachedData && !isReadOnly && process.execArgv.length === 0 && !process.env.NODE_OPTIONS) {
    process.on("exit", () =>
      writeCacheFile(cache, () => (isWhole ? compiledWhole(code, require) : script).createCachedData()),
    );
  }
  const module = { exports: {} };
  (script.runInThisContext() as (...outer: unknown[]) => void)(require, bundle, module);
  return module.exports;
}

function compiledWhole(code: string, require: NodeJS.Require): Script {
  const { setFlagsFromString } = require("node:v8") as typeof v8;
  setFlagsFromString("--no-lazy");
  try {
    return new Script(code);
  } finally {
    setFlagsFromString("--lazy");
  }
}

function readCache(cache: string): Buffer | undefined {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}
