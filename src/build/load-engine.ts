import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { loadBundle } from "../project/bytecode.js";
import type * as engine from "./engine.js";

let loaded: typeof engine | undefined;

export function enginePath(): string {
  return fileURLToPath(new URL("engine.cjs", import.meta.url));
}

export function loadEngine(): typeof engine {
  return (loaded ??= loadBundle(enginePath(), createRequire(enginePath())) as typeof engine);
}
