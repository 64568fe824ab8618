export { notebookCode, withNotebookCode } from "./notebooks/ipynb.js";
export type * from "./python/ast.js";
export { parseExpression, parsePastedHint } from "./python/parse-expression.js";
export { parseModule, parseStatements } from "./python/parse-module.js";
export { nestedStatements, type Node, walk } from "./python/walk.js";
export {
  type FunctionLine,
  hashOf,
  type Line,
  type Mention,
  Role,
  type Skim,
  type Unit,
} from "./skim/skim.js";
export { skimModule } from "./skim/statements.js";
export { parseDdl } from "./schemas/ddl.js";
export { parseSchemaJson } from "./schemas/json.js";
export { concluded, parseAnySchema } from "./schemas/read.js";
export type { Read, ReadOptions } from "./schemas/refusal.js";
export { parseSqlExpression, parseSqlSetting, type SqlExpression, sqlShuffles } from "./sql/parse.js";
