/** What the text of a binding tells of its value. Each says no when in doubt. */
import { hashOf, type Line, type Mention, Role, type Skim, type Unit, walk } from "../../../parser/index.js";
import type { Files, ParsedFile } from "../../domain/files.js";
import { importsOwnModule, statementOn } from "./lines.js";

/** What these give is never changed. */
const fixedMakers = /^(?:TypeVar|ParamSpec|NewType|getLogger|compile)$/;
const followedBases = /^(?:object|abc|ABC|typing|Generic|Protocol|enum|\w*Enum)$/;

export class Facts {
  private readonly opaque = new Map<Line, boolean>();

  constructor(
    private readonly file: ParsedFile,
    private readonly skim: Skim,
    private readonly files: Files,
  ) {}

  importsOwnModule(line: Line): boolean {
    return line.form === "import" && importsOwnModule(this.file, line, this.files);
  }

  isProperty({ start }: Unit): boolean {
    return /^@(?:property|\w+\.setter)\s/.test(this.file.source.text.slice(start, start + 100));
  }

  /** An object's method is not followed if the module has another function of its name. */
  hasNamesake({ name, isSpecial }: Unit): boolean {
    return (
      !isSpecial &&
      this.skim.binders(name).filter(({ line, role }) => line.form === "def" && role === Role.binds).length >
        1
    );
  }

  /** A default that is a container lives from one call to the next. */
  hasOnlyPlainDefaults({ start, end }: Line): boolean {
    return !/=\s*(?:[[{]|[\w.]+\()/.test(this.file.source.text.slice(start, end));
  }

  /** As the function in `f.__doc__ = text` does, which is neither called nor given away by that. */
  onlyTakesAttribute({ name, role, line }: Mention): boolean {
    if (role !== Role.owner || line.form !== "simple") return false;
    const text = this.file.source.text.slice(line.start, line.end);
    const [, owner = ""] = /^(\w+)\.__(?:doc|name|module)__ = /.exec(text) ?? [];
    return (
      hashOf(owner) === name &&
      this.skim.mentions(name).filter((each) => each.line === line && each.role === role).length === 1 &&
      this.skim.binders(name).every((each) => each.line.form === "def" || each.line.unit)
    );
  }

  /** As `b` is in `a.b = c` and `del a.b`, where it is not read. */
  isOnlyAssigned({ role, line, index }: Mention): boolean {
    if (!(role & Role.stored) || line.form !== "simple") return false;
    const isSecond = index === 1 || (index > 1 && this.skim.mention(index - 2).line !== line);
    return (
      isSecond &&
      /^\w+\.\w+ *(?::|=(?!=))|^del \w+\.\w+$/.test(this.file.source.text.slice(line.start, line.end))
    );
  }

  /** As `short = long_name` does. */
  namesFunction(line: Line): boolean {
    const [, value] = /^\w+ = (\w+)$/.exec(this.file.source.text.slice(line.start, line.end)) ?? [];
    const binders = value ? this.skim.binders(value) : [];
    return (
      binders.some((each) => each.line.form === "def") &&
      binders.every((each) => each.line.unit && each.line.form !== "global")
    );
  }

  /** Whether the line assigns a value that holds no container or function, and no other variable. */
  isFixed(line: Line): boolean {
    const node = line.form === "simple" ? statementOn(this.file, line, this.files) : undefined;
    if (node?.kind !== "Assign" && node?.kind !== "AnnAssign") return false;
    const isBuiltin = (name: string): boolean =>
      line.within === "module" &&
      /^(?:bool|bytes|float|int|str)$/.test(name) &&
      this.skim.binders(name).every((each) => each.line.within !== "module" && each.line.form !== "global");
    let isFixed = true;
    walk(node.value ? [node.value] : [], (each) => {
      if (each.kind === "Call") {
        const { callee } = each;
        isFixed &&= fixedMakers.test(
          callee.kind === "Name" ? callee.id : callee.kind === "Attribute" ? callee.name : "",
        );
        return false;
      }
      isFixed &&=
        each.kind === "Name"
          ? isBuiltin(each.id)
          : each.kind === "Constant" || each.kind === "Tuple" || each.kind === "Unary";
      return isFixed;
    });
    return isFixed;
  }

  /** Whether the evaluator knows nothing of a class's attributes, because of a base from a library or a metaclass. */
  isOpaque(header: Line): boolean {
    const known = this.opaque.get(header);
    if (known !== undefined) return known;
    const [, bases = ""] =
      /^class\s+\w+\s*\(([^()]*)\)/.exec(this.file.source.text.slice(header.start, header.end)) ?? [];
    const isForeign = (base: string): boolean => {
      const binders = this.skim.binders(base).filter(({ line }) => line.within === "module");
      return (
        !followedBases.test(base) &&
        binders.length > 0 &&
        binders.every(({ line }) =>
          line.form === "class"
            ? line.start < header.start && this.isOpaque(line)
            : line.form === "import" && !this.importsOwnModule(line),
        )
      );
    };
    const plain = bases.replace(/\[[^]*\]/g, "");
    const isOpaque = plain.includes("=") || (plain.match(/(?<![\w.])\w+/g) ?? []).some(isForeign);
    this.opaque.set(header, isOpaque);
    return isOpaque;
  }
}
