import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { loadBundle } from "../project/bytecode.js";
import type * as engine from "./engine.js";

let loaded: typeof engine | undefined;

export function loadEngine(): typeof engine {
  const bundle = fileURLToPath(new URL("engine.cjs", import.meta.url));
  return (loaded ??= loadBundle(bundle, createRequire(bundle)) as typeof engine);
}
