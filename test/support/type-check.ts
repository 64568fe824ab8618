import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import ts from "typescript";

/** What `tsc --strict` says of the TypeScript files under a folder, with no types but the language's own. */
export function typeErrors(folder, options = {}) {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
    /^(?!node_modules).*\.ts$/.test(path),
  );
  const strict = {
    strict: true,
    exactOptionalPropertyTypes: true,
    lib: ["lib.es2020.d.ts"],
    types: [],
    noEmit: true,
  };
  const program = ts.createProgram(
    files.map((path) => join(folder, path)),
    { ...strict, ...options },
  );
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const place = file
      ? `${relative(folder, file.fileName)}:${file.getLineAndCharacterOfPosition(start).line + 1}`
      : "";
    return `${place}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  });
}
