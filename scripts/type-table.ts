/** Writes docs/types.md from the checker's tables. A test fails while that page is out of date. */
import { writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { compileHint } from "../src/checker/driver/compile-hint.js";
import { extensionTypes } from "../src/checker/dtypes/extension.js";
import { scalarNames } from "../src/checker/dtypes/numpy.js";
import { classTypes, stringTypes } from "../src/checker/dtypes/spark-type.js";
import { toDDL } from "../src/emit/ddl.js";
import { type Target, targets } from "../src/schema/target.js";

const path = "docs/types.md";

const shortened = (name: string): string =>
  name
    .replace(/^builtins\./, "")
    .replace(/^numpy\./, "np.")
    .replace(/^pandas\./, "pd.");

const hints = new Set([
  ...[...classTypes.keys()].map(shortened),
  ...[...scalarNames].map((name) => `np.${name}`),
  ...[...extensionTypes].flatMap(([name, { text }]) => (text ? [`pd.${name}()`, `"${text}"`] : [])),
  ...[...stringTypes.keys()].map((text) => `"${text}"`),
  ...["list[str]", "List[str]", "list[list[np.int32]]", "npt.NDArray[np.int32]"],
]);

function typeOn(target: Target, hint: string): string {
  const { schema } = compileHint(`DataFrame["a": ${hint}]`, { target });
  return schema ? `\`${toDDL(schema).slice("a ".length)}\`` : "refused";
}

export async function typePage(): Promise<string> {
  const rows = new Map<string, string[]>();
  for (const hint of hints) {
    const types = targets.map((target) => typeOn(target, hint)).join(" | ");
    rows.set(types, [...(rows.get(types) ?? []), `\`${hint}\``]);
  }
  const lines = [...rows]
    .sort(([a], [b]) => Number(a > b) - Number(a < b))
    .map(([types, all]) => `| ${all.join(", ")} | ${types} |`);
  const page = `<!-- Written by \`npm run docs:types\`, from the checker's tables. -->

# Types

What \`DataFrame["a": TYPE]\` gives on each [target](hints.md#targets). [Hints](hints.md#types) has the other spellings.

| \`TYPE\` | ${targets.map((target) => `\`${target}\``).join(" | ")} |
|${" --- |".repeat(targets.length + 1)}
${lines.join("\n")}
`;
  return format(page, { ...(await resolveConfig(path)), filepath: path });
}

if (process.argv[1] === import.meta.filename) writeFileSync(path, await typePage());
