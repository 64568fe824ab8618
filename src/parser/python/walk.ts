import type { Clause, Expression, Parameter, Statement, StringPart } from "./ast.js";

export type Node = Expression | Statement;

type Children = (Node | null)[];

/** Visits nodes in source order, without recursion. Returning false keeps the walk out of a node. */
export function walk(roots: readonly Node[], visit: (node: Node) => boolean | undefined): void {
  const pending: Children = roots.toReversed();
  while (pending.length > 0) {
    const node = pending.pop();
    if (!node || visit(node) === false) continue;
    const children = childrenOf(node);
    for (let index = children.length - 1; index >= 0; index--) pending.push(children[index] ?? null);
  }
}

const noStatements: readonly Statement[] = [];

/** Lists the statements directly inside a statement, in source order. */
export function nestedStatements(node: Statement): readonly Statement[] {
  switch (node.kind) {
    case "FunctionDef":
    case "ClassDef":
    case "With":
    case "Invalid":
      return node.body;
    case "If":
      return node.branches.length === 1
        ? (node.branches[0]?.body ?? noStatements).concat(node.otherwise)
        : [...node.branches.flatMap((branch) => branch.body), ...node.otherwise];
    case "For":
    case "While":
      return [...node.body, ...node.otherwise];
    case "Try":
      return [
        ...node.body,
        ...node.handlers.flatMap(({ body }) => body),
        ...node.otherwise,
        ...node.finalizer,
      ];
    case "Match":
      return node.cases.flatMap(({ body }) => body);
    default:
      return noStatements;
  }
}

function childrenOf(node: Node): Children {
  switch (node.kind) {
    case "Name":
    case "Constant":
    case "Bytes":
    case "Imaginary":
    case "Ellipsis":
    case "Magic":
    case "Pass":
    case "Break":
    case "Continue":
    case "Import":
    case "ImportFrom":
    case "Global":
    case "Nonlocal":
      return [];
    case "Attribute":
    case "Starred":
    case "Await":
    case "Yield":
    case "YieldFrom":
    case "Expression":
    case "Return":
    case "TypeAlias":
      return [node.value];
    case "Subscript":
      return [node.value, node.index];
    case "Call":
      return node.keywords.length === 0
        ? [node.callee].concat(node.args)
        : [node.callee, ...node.args, ...node.keywords.map(({ value }) => value)];
    case "Compare":
      return [node.left, ...node.rest.map(([, operand]) => operand)];
    case "Lambda":
      return [...signature(node.parameters), node.body];
    case "Interpolation":
      return fields(node.parts);
    case "Dict":
      return node.entries.flatMap(({ key, value }) => [key, value]);
    case "Comprehension":
      return [node.key, node.element, ...node.clauses.flatMap(clauseParts)];
    case "Tuple":
    case "List":
    case "Set":
      return node.items;
    case "Slice":
      return [node.lower, node.upper, node.step];
    case "Unary":
      return [node.operand];
    case "Binary":
      return [node.left, node.right];
    case "Boolean":
      return node.operands;
    case "Conditional":
      return [node.whenTrue, node.test, node.whenFalse];
    case "Named":
    case "AugAssign":
      return [node.target, node.value];
    case "Assign":
      return [...node.targets, node.value];
    case "AnnAssign":
      return [node.target, node.annotation, node.value];
    case "Delete":
      return node.targets;
    case "Raise":
    case "Assert":
      return node.values;
    case "FunctionDef":
      return [...node.decorators, ...signature(node.parameters), node.returns, ...node.body];
    case "ClassDef":
      return [...node.decorators, ...node.bases, ...node.keywords.map(({ value }) => value), ...node.body];
    case "If": {
      const children: Children = [];
      for (const { test, body } of node.branches) {
        children.push(test);
        for (const statement of body) children.push(statement);
      }
      return children.concat(node.otherwise);
    }
    case "While":
      return [node.test, ...nestedStatements(node)];
    case "For":
      return [node.target, node.iterable, ...nestedStatements(node)];
    case "With":
      return [...node.items.flatMap(({ context, target }) => [context, target]), ...node.body];
    case "Try":
      return [
        ...node.body,
        ...node.handlers.flatMap(({ type, body }) => [type, ...body]),
        ...node.otherwise,
        ...node.finalizer,
      ];
    case "Match":
      return [node.subject, ...node.cases.flatMap((c) => [...c.pattern.values, c.guard, ...c.body])];
    case "Invalid":
      return [...node.names, ...node.body];
  }
}

const clauseParts = ({ target, iterable, conditions }: Clause): Children => [target, iterable, ...conditions];

function signature(parameters: Parameter[]): Children {
  return parameters.flatMap((parameter) => [parameter.annotation, parameter.default]);
}

function fields(parts: StringPart[]): Children {
  return parts.flatMap((part) =>
    typeof part === "string" || part.kind !== "Field" ? [] : [part.value, ...fields(part.spec ?? [])],
  );
}
