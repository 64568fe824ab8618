import { join } from "node:path";
import { Linter } from "eslint";
import ts from "typescript-eslint";
import { expect, test } from "vitest";
import { importRules } from "../scripts/import-rules.js";

const root = join(import.meta.dirname, "..");

/** The rules that a line would break if it stood in this file of src/. */
function broken(file, line) {
  const config = {
    files: ["**/*.ts"],
    languageOptions: { parser: ts.parser },
    plugins: { imports: importRules },
    rules: { "imports/layers": "error", "imports/cycles": "error" },
  };
  const messages = new Linter({ cwd: root }).verify(line, config, join(root, "src", file));
  return messages.map(({ ruleId }) => ruleId).sort();
}

test.each([
  ["checker/python/calls.ts", 'import { pandas } from "../libraries/pandas/model.js";', ["imports/layers"]],
  ["checker/domain/values.ts", 'import type { Step } from "../relational/steps.js";', ["imports/layers"]],
  [
    "checker/libraries/pandas/model.ts",
    'import { invoke } from "../../python/calls.js";',
    ["imports/layers"],
  ],
  [
    "checker/python/calls.ts",
    'import { registry } from "../driver/registry.js";',
    ["imports/cycles", "imports/layers"],
  ],
  ["checker/elsewhere/new.ts", 'import { none } from "../domain/values.js";', ["imports/layers"]],
  ["emit/ddl.ts", 'export { parseDdl } from "../parser/index.js";', ["imports/layers"]],
  ["schema/types.ts", 'import "../index.js";', ["imports/cycles", "imports/layers"]],
  ["lint/rules/no-hint.ts", 'import { rules } from "../rules.js";', ["imports/cycles"]],
  ["lint/rules/no-hint.ts", 'import type { rules } from "../rules.js";', []],
  ["checker/python/calls.ts", 'import { evaluate } from "./expressions.js";', []],
  ["checker/libraries/pyspark/model.ts", 'import { applyStep } from "../../relational/steps.js";', []],
])("in %s, %s breaks %j", (file, line, rules) => {
  expect(broken(file, line)).toEqual(rules);
});
