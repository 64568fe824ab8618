import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";
import { importRules } from "./scripts/import-rules.js";

/** The compiler's core runs anywhere: files reach it through its Host. */
const withoutNode = {
  files: ["src/{schema,parser,checker,emit,lint}/**"],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: `^(node:|(${builtinModules.join("|")})$)`,
            message: "Files reach the compiler through its Host.",
          },
        ],
      },
    ],
    "no-restricted-syntax": [
      "error",
      { selector: "ImportExpression", message: "The compiler is synchronous." },
    ],
    "no-restricted-globals": ["error", "process", "Buffer", "require", "escape"],
  },
};

export default defineConfig(
  { ignores: ["**/dist", ".venvs", "coverage"] },
  js.configs.recommended,
  { rules: { curly: ["error", "multi-line"] } },
  {
    files: ["**/*.cjs"],
    languageOptions: { sourceType: "commonjs", globals: { console: false, process: false } },
  },
  { files: ["test/**/*.ts", "examples/**/*.ts"], extends: [ts.configs.recommended] },
  {
    files: ["src/**/*.ts", "scripts/**/*.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  {
    files: ["src/**/*.ts"],
    plugins: { imports: importRules },
    rules: { "imports/layers": "error", "imports/cycles": "error" },
  },
  withoutNode,
);
