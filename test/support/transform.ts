import { symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { vi } from "vitest";
import plugin from "../../dist/rollup.js";
import transformer from "../../dist/transformer.js";
import { folderWith, root } from "./command.js";

/** Where `hint2schema` resolves to this package, as it does in a project that has installed it. */
export function projectWith(files) {
  const folder = folderWith({ "node_modules/.keep": "", ...files });
  symlinkSync(root, join(folder, "node_modules/hint2schema"), "junction");
  return folder;
}

const parsed = new Map();

/** Emits one file of a project as CommonJS, with our transformer. It throws what the transformer does. */
export function emitted(folder, name = "main.ts", compilerOptions = {}, options = {}) {
  const all = {
    strict: true,
    lib: ["lib.es2023.d.ts"],
    types: [],
    module: ts.ModuleKind.CommonJS,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    ...compilerOptions,
  };
  const host = ts.createCompilerHost(all);
  const { getSourceFile } = host;
  host.getSourceFile = (path, how) => {
    if (path.startsWith(folder)) return getSourceFile(path, how);
    return parsed.get(path) ?? parsed.set(path, getSourceFile(path, how)).get(path);
  };
  const program = ts.createProgram([join(folder, name)], all, host);
  let code = "";
  let warnings = "";
  const stderr = vi.spyOn(process.stderr, "write").mockImplementation((text) => Boolean((warnings += text)));
  try {
    const before = [transformer(program, options)];
    program.emit(program.getSourceFile(join(folder, name)), (_, text) => (code = text), undefined, false, {
      before,
    });
  } finally {
    stderr.mockRestore();
  }
  return { code, warnings };
}

/** What the plugin's hook makes of a module. It throws what Rollup would. */
export function transformed(folder, name, text, instance = plugin()) {
  const watched: string[] = [];
  let warnings = "";
  const context = {
    addWatchFile: (path) => watched.push(path),
    warn: (message) => (warnings += message),
    error(error) {
      throw error;
    },
  };
  const result = instance.transform.handler.call(context, text, join(folder, name));
  return { code: result?.code ?? text, warnings, watched };
}

/** Runs a module, and gives its exports and the modules that it asked for. */
export async function evaluated(code, name = "main.ts") {
  const { outputText } = ts.transpileModule(code, {
    fileName: name.replace(/\.m/, "."),
    compilerOptions: { module: ts.ModuleKind.CommonJS, jsx: ts.JsxEmit.React },
  });
  const exports = {};
  const required: string[] = [];
  const require = (path) => (
    required.push(path),
    path === "hint2schema" ? createRequire(import.meta.url)("../../dist/index.cjs") : {}
  );
  const AsyncFunction = (async () => {}).constructor;
  await AsyncFunction("exports", "require", outputText)(exports, require);
  return { exports, required };
}
