/** Holds the little that the plugins and the transformer need before they load the compiler. */
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { loadBundle } from "../project/bytecode.js";
import type * as engine from "./engine.js";

export const packageName = "hint2schema";

/** Says whether a module can import the package. One that cannot is not parsed. */
export function namesPackage(code: string): boolean {
  return /["'`]hint2schema["'`]/.test(code);
}

/** Makes an error for a build tool to print. Its stack would show only our own code, so it has none. */
export function plainError(message: string): Error {
  return Object.assign(new Error(message), { stack: "" });
}

let loaded: typeof engine | undefined;

export function enginePath(): string {
  return fileURLToPath(new URL("engine.cjs", import.meta.url));
}

export function loadEngine(): typeof engine {
  return (loaded ??= loadBundle(enginePath(), createRequire(enginePath())) as typeof engine);
}
