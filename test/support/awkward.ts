import fc from "fast-check";
import { toHint } from "../../src/index.js";
import { hintableSchemas } from "./schemas.js";

const struct = (...names) => ({
  type: "struct",
  fields: names.map((name) => ({ name, type: "long", nullable: true, metadata: {} })),
});

/** Each function's name in Python, in TypeScript, and as the start of its Python constants. */
export const awkwardFunctions = [
  ["score", "score", "SCORE"],
  ["Score", "Score", "SCORE_2"],
  ["scoreAll", "scoreAll", "SCORE_ALL_2"],
  ["score_all", "score_all", "SCORE_ALL"],
  ["delete", "delete_", "DELETE"],
  ["default", "default_", "DEFAULT"],
  ["function", "function_", "FUNCTION"],
  ["__proto__", "__proto___", "__PROTO__"],
  ["constructor", "constructor", "CONSTRUCTOR"],
  ["exports", "exports_", "EXPORTS"],
  ["Array", "Array", "ARRAY"],
  ["type", "type", "TYPE"],
  ["_", "_", "_"],
  ["_1st", "_1st", "_1ST"],
  ["größe", "größe", "GRÖSSE"],
  ["得点", "得点", "得点"],
  ["a".repeat(300), "a".repeat(300), "A".repeat(300)],
  ...Array.from({ length: 150 }, (_, at) => [`f${at}`, `f${at}`, `F${at}`]),
];

const written = [
  struct("*/", "/*", '"""', "'''", "\\", "a\r\nb", "${x}", "{x}", "</script>", "\u202e", "\u2028", "# noqa"),
  struct("__proto__", "constructor", "toString", "class", "1", "1e3", "", "new", "readonly"),
  struct("a", "a", "A"),
  struct("é".repeat(200), `${"x".repeat(49)}\\"😀`),
];

export const awkwardSchemas = [
  ...written,
  ...fc.sample(hintableSchemas, { seed: 5, numRuns: awkwardFunctions.length - written.length }),
];

/** A module with a function of each name, whose hint is for the schema at the same position. */
export const awkwardModule = `import datetime, decimal, numpy as np, pandas as pd, pyspark.pandas as ps
${awkwardFunctions.map(([name], at) => `def ${name}(pdf) -> ${toHint(awkwardSchemas[at])}: ...`).join("\n")}
`;
