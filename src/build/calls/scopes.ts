/** Finds the declaration that each name in a module refers to. Types are skipped: they need no value at run time. */
import type { Node, Program } from "oxc-parser";

export interface Binding {
  /** The identifier that declares it. */
  id: Node;
  references: Node[];
  /** This is true if the name is assigned after its declaration, or declared twice. */
  varies: boolean;
}

interface Scope {
  outer?: Scope;
  holdsVars: boolean;
  names: Map<string, Binding>;
}

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

const typeKeys = setOf(
  "typeAnnotation typeArguments typeParameters returnType superTypeArguments implements",
);
const typeNodes = setOf("TSInterfaceDeclaration TSTypeAliasDeclaration TSDeclareFunction TSIndexSignature");
const functions = setOf("FunctionDeclaration FunctionExpression ArrowFunctionExpression");
const blocks = setOf(`BlockStatement CatchClause ClassExpression ForStatement ForInStatement ForOfStatement
  SwitchStatement StaticBlock TSModuleBlock TSEnumBody`);
/** Under these keys an identifier names something other than a variable, unless the node is `computed`. */
const labelKeys = setOf("property key label imported exported meta");
/** These parts of a pattern are patterns themselves, unlike a default value or a key. */
const patternKeys = setOf("properties elements value left argument parameter expression");

/** A role says what happens to the identifiers of a pattern: they are declared in a scope, or assigned. */
type Role = Scope | "assigned" | undefined;

type Visit = [Node, Scope, Role];

/** Most of a module is the bodies of functions, and one is entered only when a name that it mentions is asked about. */
export class Scopes {
  private readonly calls: Node[] = [];
  private readonly parents = new Map<Node, Node>();
  private readonly bindings = new Map<Node, Binding>();
  private readonly asked = new Set<string>();
  private unentered: Visit[] = [];
  private pending: Visit[] = [];
  private uses: [Node & { name: string }, Scope, Role][] = [];

  constructor(
    program: Program,
    private readonly code: string,
  ) {
    this.pending.push([program, { holdsVars: true, names: new Map() }, undefined]);
    this.walk();
  }

  /** Lists calls and `import()`s, among which are all those that hold this text. */
  callsWith(text: string): readonly Node[] {
    this.enter(text);
    return [...this.calls];
  }

  parentOf(node: Node): Node | undefined {
    return this.parents.get(node);
  }

  /** Lists the nodes around a node, innermost first. */
  around(node: Node): Node[] {
    const all: Node[] = [];
    for (let each = this.parentOf(node); each; each = this.parentOf(each)) all.push(each);
    return all;
  }

  /** Returns the binding that an identifier declares or refers to, or undefined for a global. */
  bindingOf(id: Node): Binding | undefined {
    if (id.type === "Identifier") this.enter(id.name);
    return this.bindings.get(id);
  }

  private enter(text: string): void {
    if (this.asked.has(text)) return;
    this.asked.add(text);
    const mentions = ([{ start, end }]: Visit): boolean => {
      const body = this.code.slice(start, end);
      // A name can be spelled with escapes.
      return body.includes(text) || body.includes("\\u");
    };
    for (let isDone = false; !isDone; this.walk()) {
      const bodies = this.unentered;
      this.unentered = [];
      for (const body of bodies) (mentions(body) ? this.pending : this.unentered).push(body);
      isDone = this.pending.length === 0;
    }
  }

  /** This uses a worklist in place of recursion, because generated code has chains of thousands of operators. */
  private walk(): void {
    for (const [node, scope, role] of this.pending) this.visit(node, scope, role);
    // Uses are resolved last, because a declaration also reaches the uses above it.
    for (const [id, from, role] of this.uses) {
      let scope: Scope | undefined = from;
      while (scope && !scope.names.has(id.name)) scope = scope.outer;
      const binding = scope?.names.get(id.name);
      if (!binding) continue;
      this.bindings.set(id, binding);
      binding.references.push(id);
      binding.varies ||= role === "assigned";
    }
    this.pending = [];
    this.uses = [];
  }

  private visit(node: Node, outer: Scope, role: Role): void {
    if (node.type === "Identifier") this.identifier(node, outer, role);
    if (node.type === "CallExpression" || node.type === "ImportExpression") this.calls.push(node);
    if (typeNodes.has(node.type) || (node.type === "ExportNamedDeclaration" && node.source)) return;
    if ("exportKind" in node && node.exportKind === "type") return;
    const isBody = node.type === "BlockStatement" && functions.has(this.parents.get(node)?.type ?? "");
    const holdsVars = isBody || node.type === "StaticBlock" || node.type === "TSModuleBlock";
    const scope =
      functions.has(node.type) || blocks.has(node.type) ? { outer, holdsVars, names: new Map() } : outer;
    const fields = node as unknown as Record<string, unknown>;
    for (const key in fields) {
      const field = fields[key];
      if (typeof field !== "object" || field === null || typeKeys.has(key)) continue;
      if (labelKeys.has(key) && !fields.computed) continue;
      for (const child of (Array.isArray(field) ? field : [field]) as (Node | null)[]) {
        if (typeof child?.type !== "string") continue;
        this.parents.set(child, node);
        const list = key === "body" && functions.has(node.type) ? this.unentered : this.pending;
        list.push([child, key === "discriminant" ? outer : scope, this.roleOf(node, key, scope, role)]);
      }
    }
  }

  private roleOf(node: Node, key: string, scope: Scope, inherited: Role): Role {
    if (key === "params" || key === "param") return scope;
    if (key === "local") return node.type === "ExportSpecifier" ? undefined : scope;
    if (key === "id") {
      const parent = this.parents.get(node);
      if (node.type === "FunctionDeclaration") return scope.outer;
      let home = scope;
      const isVar = parent?.type === "VariableDeclaration" && parent.kind === "var";
      while (isVar && !home.holdsVars && home.outer) home = home.outer;
      return home;
    }
    const assigns = /^(?:AssignmentExpression|For(?:In|Of)Statement)$/;
    if ((key === "left" && assigns.test(node.type)) || node.type === "UpdateExpression") return "assigned";
    return inherited && patternKeys.has(key) ? inherited : undefined;
  }

  private identifier(id: Node & { name: string }, scope: Scope, role: Role): void {
    if (typeof role !== "object") return void this.uses.push([id, scope, role]);
    const earlier = role.names.get(id.name);
    const binding = earlier ?? { id, references: [], varies: false };
    binding.varies = earlier !== undefined;
    role.names.set(id.name, binding);
    this.bindings.set(id, binding);
  }
}
