/** Follows what a module imports from hint2schema, through every alias, to the places that use it. */
import type { CallExpression, Node, Program, VariableDeclarator } from "oxc-parser";
import { packageName } from "../shared.js";
import type { Scopes } from "./scopes.js";
import { nameOf, wrappedBy } from "./syntax.js";

export type Marker = "hint" | "schemaOf";
/** `package` is the whole module, and `other` any other export of it. */
type Imported = Marker | "package" | "other";

export class Uses {
  readonly calls = new Map<CallExpression, Marker>();
  /** The places where a marker is passed on without being called. */
  readonly escapes: { node: Node; marker: Marker | "package"; exported: boolean }[] = [];
  /** The statements that import the package, and the values of the aliases. */
  readonly imports: Node[] = [];
  readonly aliases: Node[] = [];
  /** This is true if the module needs the package even once its calls are replaced. */
  needsPackage = false;

  constructor(
    program: Program,
    private readonly scopes: Scopes,
  ) {
    for (const statement of program.body) this.statement(statement);
    for (const call of scopes.callsWith(packageName)) this.loading(call);
  }

  private statement(node: Node): void {
    if (node.type === "TSImportEqualsDeclaration") {
      const { moduleReference: from } = node;
      if (from.type !== "TSExternalModuleReference" || from.expression.value !== packageName) return;
      if (node.importKind !== "type") this.imports.push(node);
      return this.bind(node.id, "package");
    }
    if (!("source" in node) || !node.source || nameOf(node.source) !== packageName) return;
    if (node.type === "ImportDeclaration" && node.importKind !== "type") {
      this.imports.push(node);
      for (const each of node.specifiers) {
        this.bind(each.local, each.type === "ImportSpecifier" ? member(nameOf(each.imported)) : "package");
      }
    } else if (node.type === "ExportAllDeclaration" && node.exportKind !== "type") {
      this.escapes.push({ node, marker: "package", exported: true });
    } else if (node.type === "ExportNamedDeclaration" && node.exportKind !== "type") {
      for (const each of node.specifiers) {
        if (each.exportKind !== "type") this.escape(each, member(nameOf(each.local)), true);
      }
    }
  }

  /** Follows `require("hint2schema")` and `await import("hint2schema")`. */
  private loading(node: Node): void {
    if (node.type === "ImportExpression" && nameOf(node.source, true) === packageName) {
      const parent = this.scopes.parentOf(node);
      if (parent?.type === "AwaitExpression") this.follow(parent, "package");
      else this.escape(node, "package", false);
    } else if (node.type === "CallExpression" && nameOf(node.callee) === "require") {
      const [first] = node.arguments;
      if (first && nameOf(first, true) === packageName) this.follow(node, "package");
    }
  }

  private bind(id: Node, what: Imported): void {
    const binding = this.scopes.bindingOf(id);
    if (!binding || binding.varies) return this.escape(id, what, false);
    for (const reference of binding.references) this.follow(reference, what);
  }

  private follow(node: Node, what: Imported): void {
    const parent = this.scopes.parentOf(node);
    if (!parent || what === "other") return this.escape(node, what, false);
    if (wrappedBy(parent) === node) return this.follow(parent, what);
    if (what === "package" && parent.type === "MemberExpression" && parent.object === node) {
      return this.follow(parent, member(nameOf(parent.property, parent.computed)));
    }
    if (what !== "package" && parent.type === "CallExpression" && parent.callee === node) {
      return void this.calls.set(parent, what);
    }
    if (parent.type === "VariableDeclarator" && parent.init === node) return this.alias(parent, node, what);
    this.escape(node, what, parent.type === "ExportSpecifier" || parent.type === "ExportDefaultDeclaration");
  }

  private alias(declarator: VariableDeclarator, value: Node, what: Imported): void {
    const declaration = this.scopes.parentOf(declarator);
    const isExported = declaration && this.scopes.parentOf(declaration)?.type === "ExportNamedDeclaration";
    const { id } = declarator;
    const parts: [Node, Imported][] =
      id.type === "ObjectPattern" && what === "package"
        ? id.properties.map((each) =>
            each.type === "Property"
              ? [each.value, member(nameOf(each.key, each.computed))]
              : [each.argument, "package"],
          )
        : [[id, what]];
    this.aliases.push(value);
    for (const [name, part] of parts) {
      if (isExported) this.escape(name, part, true);
      this.bind(name, part);
    }
  }

  private escape(node: Node, marker: Imported, exported: boolean): void {
    this.needsPackage = true;
    if (marker !== "other") this.escapes.push({ node, marker, exported });
  }
}

function member(name: string | undefined): Imported {
  return name === "hint" || name === "schemaOf" ? name : "other";
}
