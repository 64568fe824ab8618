import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

/** Imports run one way. Each folder of src/ may import only these others, and the first five may not use Node. */
const mayImport = {
  schema: [],
  parser: ["schema"],
  checker: ["schema", "parser"],
  emit: ["schema"],
  lint: ["schema", "parser", "checker", "emit"],
  project: ["schema", "parser", "checker", "emit", "lint"],
  build: ["schema", "parser", "checker", "emit", "project"],
};

const usesNode = ["project", "build"];

const layers = Object.entries(mayImport).map(([folder, allowed]) => {
  const others = [...Object.keys(mayImport), "cli", "entries"].filter(
    (each) => each !== folder && !allowed.includes(each),
  );
  const patterns = [
    {
      regex: `^(\\.\\./)+(${others.join("|")})/`,
      message: `src/${folder} may import only: ${allowed.join(", ") || "itself"}.`,
    },
    { regex: "^(\\.\\./)+index\\.js$", message: "The public entry imports everything." },
  ];
  const files = [`src/${folder}/**`];
  if (usesNode.includes(folder)) {
    return { files, rules: { "no-restricted-imports": ["error", { patterns }] } };
  }
  patterns.push({
    regex: `^(node:|(${builtinModules.join("|")})$)`,
    message: "Files reach the compiler through its Host.",
  });
  return {
    files,
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-syntax": [
        "error",
        { selector: "ImportExpression", message: "The compiler is synchronous." },
      ],
      "no-restricted-globals": ["error", "process", "Buffer", "require"],
    },
  };
});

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
  layers,
);
