/**
 * Whether a file can have a function to list, told from its text and that of the few definitions that its
 * annotations name. Evaluating a file takes several times as long as parsing it, and most files need none of that.
 * This only ever saves time: when in doubt, it says yes.
 */
import { type Expression, type FunctionDef, type Node, parseExpression, walk } from "../parser/index.js";
import { boundBy, someStatement } from "./eval/declarations.js";
import { type Files, type ParsedFile, relativeBase } from "./files.js";
import { readsHints } from "./frames/unknown-frames.js";
import { isKnownLibrary } from "./library/names.js";
import { isExhaustion } from "./limits.js";

const frameClass = /^(?:DataFrame|Series)$/;

/** What is done with a name to get the annotation: attributes are read, and it may be called or subscripted. */
interface Use {
  path: readonly string[];
  subscripted: boolean;
  called?: boolean;
}

export function mayHaveHint(file: ParsedFile, { returns }: FunctionDef, files: Files): boolean {
  try {
    return (
      returns !== null && new Screen(file, files).mayBeHint(file, returns, { path: [], subscripted: false })
    );
  } catch (thrown) {
    if (isExhaustion(thrown)) return true;
    throw thrown;
  }
}

/** A function reaches Spark only if it is mentioned without being called. */
export function mayHandOver({ tree }: ParsedFile, functions: readonly FunctionDef[]): boolean {
  const names = new Set(functions.flatMap(({ name, returns }) => (returns ? [name.id] : [])));
  if (names.size === 0) return false;
  const callees = new Set<Node>();
  const found = new Set<"reader" | "mention">();
  walk(tree.body, (node) => {
    if (node.kind === "Call") callees.add(node.callee);
    const name = node.kind === "Name" ? node.id : node.kind === "Attribute" ? node.name : "";
    if (node.kind === "Attribute" && readsHints(name)) found.add("reader");
    if (names.has(name) && !callees.has(node)) found.add("mention");
    return found.size < 2;
  });
  return found.size === 2;
}

type Bindings = Map<string, Node[]>;
const inAllScopes = new WeakMap<ParsedFile, Bindings>();
const inModuleScope = new WeakMap<ParsedFile, Bindings>();

/** Every node that binds each name: in any scope, or in those that an importer can see. */
function bindingsIn(file: ParsedFile, everywhere: boolean): Bindings {
  const cache = everywhere ? inAllScopes : inModuleScope;
  const known = cache.get(file);
  if (known) return known;
  const bindings = new Map<string, Node[]>();
  const add = (name: string, node: Node): unknown =>
    bindings.get(name)?.push(node) ?? bindings.set(name, [node]);
  walk(file.tree.body, (node) => {
    for (const name of boundBy(node)) add(name, node);
    if (node.kind !== "FunctionDef") return node.kind !== "ClassDef" || everywhere;
    if (!everywhere) return someStatement(node.body, ({ kind }) => kind === "Global");
    for (const { name, default: value } of node.parameters) if (value) add(name, value);
    return true;
  });
  cache.set(file, bindings);
  return bindings;
}

class Screen {
  private readonly asked = new Set<string>();

  constructor(
    private readonly root: ParsedFile,
    private readonly files: Files,
  ) {}

  mayBeHint(file: ParsedFile, node: Expression, use: Use): boolean {
    switch (node.kind) {
      case "Name":
        return this.name(file, node.id, use);
      case "Attribute":
        return this.mayBeHint(file, node.value, { ...use, path: [node.name, ...use.path] });
      case "Subscript": {
        // The first of several arguments may be that of `Annotated`.
        const [first] =
          node.index.kind === "Tuple" && file.source.text.includes("Annotated") ? node.index.items : [];
        const own = this.mayBeHint(file, node.value, { path: [], subscripted: true });
        return own || (first !== undefined && this.mayBeHint(file, first, use));
      }
      case "Constant": {
        if (typeof node.value !== "string") return false;
        const tree = parseExpression(node.value);
        return "kind" in tree ? this.mayBeHint(file, tree, use) : /DataFrame|Series/.test(node.value);
      }
      case "Call": {
        // Only the user's own function makes a hint. Others, such as `cast` or `getattr`, may pass one on.
        const passesOn = node.callee.kind === "Name" && /^(?:getattr|next|min|max)$/.test(node.callee.id);
        const last = node.args.at(-1);
        if (passesOn || (last && last.kind !== "Constant" && this.mayBeHint(file, last, use))) return true;
        return this.mayBeHint(file, node.callee, { path: [], subscripted: false, called: true });
      }
      case "Binary":
        return node.operator !== "|" || use.subscripted;
      case "List":
      case "Dict":
      case "Tuple":
      case "Comprehension":
        return use.subscripted || use.path.length > 0;
      default:
        return true;
    }
  }

  private name(file: ParsedFile, name: string, use: Use): boolean {
    if (use.path.length > 20 || (use.subscripted && frameClass.test(use.path.at(-1) ?? name))) return true;
    const question = [file.source.file, use.subscripted, use.called, name, ...use.path].join(" ");
    if (this.asked.has(question)) return false;
    this.asked.add(question);
    const bindings = bindingsIn(file, file === this.root);
    const all = [...(bindings.get(name) ?? []), ...(bindings.get("*") ?? [])];
    return all.some((node) => this.binding(file, node, name, use));
  }

  private binding(file: ParsedFile, node: Node, name: string, use: Use): boolean {
    switch (node.kind) {
      case "FunctionDef":
        return use.called ?? false;
      case "ClassDef":
        return use.path.length > 0;
      case "Assign":
        return node.targets.some(({ kind }) => kind !== "Name") || this.mayBeHint(file, node.value, use);
      case "AnnAssign":
      case "TypeAlias":
        return node.value !== null && this.mayBeHint(file, node.value, use);
      case "Import":
      case "ImportFrom":
        return node.names.some((alias) => {
          const module = node.kind === "ImportFrom" && node.module ? node.module.split(".") : [];
          const names =
            alias.name === "*" ? [name] : alias.name.split(".").slice(0, alias.as ? undefined : 1);
          const path = [...module, ...names, ...use.path];
          return (
            (alias.as ?? names[0]) === name &&
            this.imported(file, node.kind === "Import" ? 0 : node.level, { ...use, path })
          );
        });
      default:
        return true;
    }
  }

  /** Follows a dotted path through packages. At each step the name may be a module's variable, or a submodule. */
  private imported({ source }: ParsedFile, level: number, use: Use): boolean {
    if (use.subscripted && frameClass.test(use.path.at(-1) ?? "")) return true;
    if (level === 0 && isKnownLibrary(use.path[0] ?? "")) return false;
    const base = level > 0 ? relativeBase(source.file, level) : undefined;
    let folders = base?.folders ?? this.files.importRoots(source.file);
    let module = base && this.files.get(base.path);
    for (const [index, name] of use.path.entries()) {
      const rest = { ...use, path: use.path.slice(index + 1) };
      if (module && this.name(module, name, rest)) return true;
      const found = this.files.locate(folders, name);
      if (!found) return false;
      module = this.files.get(found.path);
      folders = found.folders;
    }
    return false;
  }
}
