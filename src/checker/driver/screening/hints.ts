/**
 * Whether a file can have a function to list, told from its text and that of the few definitions that its
 * annotations name. Evaluating a file takes several times as long as parsing it, and most files need none of that.
 * This only ever saves time: when in doubt, it says yes.
 */
import {
  type Expression,
  type FunctionDef,
  type FunctionLine,
  type Line,
  type Mention,
  Role,
  type Skim,
} from "../../../parser/index.js";
import type { Span } from "../../../schema/source.js";
import { type Files, type ParsedFile, relativeBase } from "../../domain/files.js";
import { isExhaustion } from "../../domain/limits.js";
import { boundBy } from "../../python/declarations.js";
import { isKnownLibrary } from "../registry.js";
import { expressionIn, packagesOn, statementOn } from "./lines.js";

const frameClass = /^(?:DataFrame|Series)$/;

/** What is done with a name to get the annotation: attributes are read, and it may be called or subscripted. */
interface Use {
  path: readonly string[];
  subscripted: boolean;
  called?: boolean;
}

/** `Optional[_]` for `Optional[List[int]]`: whether that is a hint does not depend on what is in the brackets. */
function withoutArguments(text: string): string {
  const head = /^([\w.]+)\[(?:[\w\s.,|[\]]|"[\w.]*")*\]$/.exec(text)?.[1];
  if (head === undefined) return text;
  let depth = 0;
  for (let at = head.length; at < text.length - 1; at++) {
    depth += text[at] === "[" ? 1 : text[at] === "]" ? -1 : 0;
    if (depth === 0) return text;
  }
  return `${head}[_]`;
}

/** Tells of an annotation in the file whether it may be a hint. */
function screenFor(file: ParsedFile, files: Files): (annotation: Span) => boolean {
  const answers = new Map<string, boolean>();
  const hasAnnotated = file.source.text.includes("Annotated");
  const ask = (text: string): boolean => {
    try {
      return new Screen(file, files, hasAnnotated).text(file, text, { path: [], subscripted: false }) ?? true;
    } catch (thrown) {
      if (isExhaustion(thrown)) return true;
      throw thrown;
    }
  };
  return ({ start, end }) => {
    const written = file.source.text.slice(start, end);
    const text = hasAnnotated || written.length > 200 ? written : withoutArguments(written);
    const answer = answers.get(text) ?? ask(text);
    answers.set(text, answer);
    return answer;
  };
}

export function hintedLines(file: ParsedFile, skim: Skim, files: Files): FunctionLine[] {
  const mayBeHint = screenFor(file, files);
  return skim.functions.filter(({ returns }) => mayBeHint(returns));
}

export function likelyHinted(
  file: ParsedFile,
  nodes: readonly FunctionDef[],
  files: Files,
): Set<FunctionDef> {
  const { hinted } = file;
  if (hinted) return new Set(nodes.filter(({ name }) => hinted.has(name.start)));
  const mayBeHint = screenFor(file, files);
  return new Set(nodes.filter(({ returns }) => returns && mayBeHint(returns)));
}

/** As `Outer.Inner` is, if nothing else in the file has its name. */
function isInnerClass({ skim }: ParsedFile, outer: Line, { path: [name = "", ...rest] }: Use): boolean {
  const all = skim?.mentions(name).filter(({ role }) => role & (Role.binds | Role.stored)) ?? [];
  return (
    rest.length === 0 && all.length > 0 && all.every(({ line }) => line.form === "class" && line.of === outer)
  );
}

class Screen {
  private readonly asked = new Set<string>();

  constructor(
    private readonly root: ParsedFile,
    private readonly files: Files,
    private readonly hasAnnotated: boolean,
  ) {}

  /** Undefined if it does not parse. */
  text(file: ParsedFile, text: string, use: Use): boolean | undefined {
    const tree = expressionIn(text, this.files);
    if (!tree) return true;
    return "kind" in tree ? this.mayBeHint(file, tree, use) : undefined;
  }

  private mayBeHint(file: ParsedFile, node: Expression, use: Use): boolean {
    switch (node.kind) {
      case "Name":
        return this.name(file, node.id, use);
      case "Attribute":
        return this.mayBeHint(file, node.value, { ...use, path: [node.name, ...use.path] });
      case "Subscript": {
        // The first of several arguments may be that of `Annotated`.
        const mayAnnotate = file === this.root ? this.hasAnnotated : file.source.text.includes("Annotated");
        const [first] = node.index.kind === "Tuple" && mayAnnotate ? node.index.items : [];
        const own = this.mayBeHint(file, node.value, { path: [], subscripted: true });
        return own || (first !== undefined && this.mayBeHint(file, first, use));
      }
      case "Constant": {
        if (typeof node.value !== "string") return false;
        return this.text(file, node.value, use) ?? /DataFrame|Series/.test(node.value);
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
    const { skim } = file;
    if (!skim) return true;
    // An importer sees only the module's own names, and a function's are seen only by the annotations inside it.
    const isSeen = ({ line, role }: Mention): boolean =>
      line.form === "global" ||
      (file === this.root
        ? (line.within !== "function" && !(role & Role.parameter)) || line.unit?.holdsAnnotated === true
        : line.within === "module");
    const mayBind = (binder: Mention): boolean => isSeen(binder) && this.binder(file, binder, name, use);
    return skim.binders(name).some(mayBind) || skim.binders("*").some(mayBind);
  }

  private binder(file: ParsedFile, { line, role }: Mention, name: string, use: Use): boolean {
    if (role & Role.parameter) return file === this.root;
    if (line.form === "def") return use.called ?? false;
    if (line.form === "class") return use.path.length > 0 && !isInnerClass(file, line, use);
    // Only a subscript makes a hint of what a library has.
    if (line.form === "import" && packagesOn(file, line).every(isKnownLibrary)) {
      const mayBeClass =
        use.subscripted && /DataFrame|Series/.test(file.source.text.slice(line.start, line.end));
      if (!mayBeClass) return false;
    }
    const question = [file.source.file, line.start, use.subscripted, use.called, name, ...use.path].join(" ");
    if (this.asked.has(question)) return false;
    this.asked.add(question);
    const node =
      line.form === "simple" || line.form === "import" ? statementOn(file, line, this.files) : undefined;
    if (!node || file.source.text.slice(line.start, line.end).includes(":=")) return true;
    if (line.form === "simple" && !boundBy(node).includes(name)) return false;
    switch (node.kind) {
      case "Assign":
        return node.targets.some(({ kind }) => kind !== "Name") || this.mayBeHint(file, node.value, use);
      case "AnnAssign":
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
