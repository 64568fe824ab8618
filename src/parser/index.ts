export type * from "./python/ast.js";
export { parseExpression } from "./python/parse-expression.js";
export { parseModule } from "./python/parse-module.js";
export { nestedStatements, type Node, walk } from "./python/walk.js";
