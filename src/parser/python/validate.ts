/** Checks the restrictions that Python's grammar has and that ours leaves out in order to stay LL(1). */
import type { Span } from "../../schema/source.js";
import type { Expression, Keyword, Name, Parameter } from "./ast.js";
import { refuse } from "./errors.js";

export function checkTarget(target: Expression, use: "assign to" | "delete" = "assign to"): Expression {
  if (target.kind === "Tuple" || target.kind === "List") {
    for (const item of target.items) checkTarget(item, use);
  } else if (target.kind === "Starred" && use !== "delete") checkTarget(target.value);
  else checkSingleTarget(target, use);
  return target;
}

export function checkSingleTarget(target: Expression, use: string): void {
  if (target.kind !== "Name" && target.kind !== "Attribute" && target.kind !== "Subscript") {
    refuse(`cannot ${use} this expression`, target);
  }
}

/** Checks the name before `=` or `:=`. `start` is where its first token begins, which shows any parentheses. */
export function bareName(node: Expression, start: number, operator: string): Name {
  if (node.kind === "Name" && node.start === start) return node;
  return refuse(`only a name can stand before \`${operator}\` here`, node);
}

export function checkUnstarred(node: Expression): Expression {
  return node.kind === "Starred" ? refuse("cannot unpack with `*` here", node) : node;
}

export function checkArgumentOrder(argument: Expression, earlier: Keyword[]): void {
  if (earlier.some((keyword) => keyword.name === null || argument.kind !== "Starred")) {
    refuse("a positional argument cannot follow a keyword argument", argument);
  }
}

export type ParameterItem = Parameter | (Span & { role: "/" | "*" });

/** Gives each parameter the role that the `/` and `*` around it imply. */
export function assignRoles(items: ParameterItem[]): Parameter[] {
  const parameters: Parameter[] = [];
  let slashed = false;
  let starred = false;
  let defaulted = false;
  for (let index = 0; index < items.length; index++) {
    const item = items[index] as ParameterItem;
    if (parameters.at(-1)?.role === "keywords") refuse("nothing can follow a `**` parameter", item);
    if (item.role === "/") {
      if (index === 0 || slashed || starred) refuse("`/` cannot stand here", item);
      slashed = true;
      for (const parameter of parameters) parameter.role = "positional";
    } else if (item.role === "*" || item.role === "rest") {
      if (starred) refuse("only one `*` is allowed among parameters", item);
      if (item.role === "*" && items[index + 1]?.role !== "either") refuse("a name must follow `*`", item);
      starred = true;
    } else if (item.role === "either" && starred) {
      item.role = "keyword";
    } else if (item.role === "either") {
      if (defaulted && !item.default) refuse("this parameter needs a default, like the one before it", item);
      defaulted = item.default !== null;
    }
    if ("name" in item) parameters.push(item);
  }
  return parameters;
}
