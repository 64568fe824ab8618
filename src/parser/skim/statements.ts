/**
 * Skims a module: several times quicker than parsing it, since no tree is built. It takes only what the parser is
 * certain to take without an error, and gives up on the rest, such as a type parameter or a name that is not ASCII.
 */
import { cellsIn } from "../../schema/notebook-text.js";
import type { Span } from "../../schema/source.js";
import { parserLimits } from "../python/limits.js";
import { mostLevels } from "./expressions.js";
import { Patterns } from "./patterns.js";
import { hashOf, type Line, Role, type Skim, type Unit } from "./skim.js";
import { Doubt, doubt } from "./tokens.js";

const [match, caseWord] = [hashOf("match"), hashOf("case")];
/** No simple statement ends in a colon. */
const matchHeader = /match\b[^\n#]*:[ \t]*\r?\n/y;

/** More would take too much memory. The parser refuses such a file. */
const mostLines = parserLimits.tokens / 2;

class Statements extends Patterns {
  /** That of the line at hand, or -1 at the end of the text. */
  private indent = 0;
  /** A space or a tab, whichever the first indented line has. */
  private indentCode = 0;
  private blocks = 0;
  private within: Line["within"] = "module";
  private top: Span = { start: 0, end: 0 };
  private unit: Unit | undefined;
  /** The header of the innermost class. */
  private owner: Line | undefined;
  /** Where the last logical line ended, after its line feed. */
  private lineEnd = 0;

  module(): Skim {
    this.nextLine();
    while (this.indent === 0) {
      this.top = { start: this.start, end: 0 };
      this.statement();
      this.top.end = this.lineEnd;
    }
    return this.indent < 0 ? this.skim : doubt();
  }

  /** From the end of a logical line to the first token of the next. */
  private nextLine(): void {
    const { text } = this;
    this.lineEnd = this.end;
    for (let start = this.end; ;) {
      let at = start;
      const first = text.charCodeAt(at);
      if (first === 32 || first === 9) while (text.charCodeAt(at) === first) at++;
      const code = text.charCodeAt(at);
      if (code === 10 || code === 13 || code === 35) {
        start = (code === 10 ? at : text.indexOf("\n", at)) + 1;
        continue;
      }
      if (code === 32 || code === 9 || code === 92) doubt();
      if (at > start && (this.indentCode ||= first) !== first) doubt();
      this.indent = at === text.length - 1 ? -1 : at - start;
      this.end = at;
      this.token = "nothing";
      if (this.indent >= 0) this.next();
      return;
    }
  }

  private open(form: Line["form"]): Line {
    const { start, within, top, unit, owner } = this;
    const line = {
      start,
      end: start,
      form,
      within,
      top,
      isIndented: this.blocks > 0,
      unit,
      of: owner,
      name: 0,
      methods: undefined,
    };
    if (this.skim.lines.push(line) > mostLines) doubt();
    return line;
  }

  private statement(): void {
    const { indent, token } = this;
    switch (token) {
      case "if":
        do this.clause(indent, "named");
        while (this.goesOn(indent, "elif"));
        return this.lastClause(indent, "else");
      case "while":
        this.clause(indent, "named");
        return this.lastClause(indent, "else");
      case "try":
        return this.tryStatement(indent);
      case "@":
      case "async":
      case "def":
      case "class":
        return this.definition(indent);
      case "for":
      case "with":
        return this.loopOrWith(indent);
      default:
        if (token !== "name" || this.hash !== match) return this.simpleLine();
        matchHeader.lastIndex = this.start;
        return matchHeader.test(this.text) ? this.matchStatement(indent) : this.simpleLine();
    }
  }

  private matchStatement(outer: number): void {
    this.open("header");
    this.next();
    this.expressions();
    this.expect(":");
    this.endLine();
    const { indent } = this;
    if (indent <= outer || ++this.blocks > mostLevels) doubt();
    while (this.indent === indent) {
      if (this.hash !== caseWord || !this.text.startsWith("case", this.start)) doubt();
      this.open("header");
      this.expect("name");
      this.pattern();
      if (this.accept("if")) this.named();
      this.block(indent);
    }
    if (this.indent > outer) doubt();
    this.blocks--;
  }

  private goesOn(indent: number, keyword: string): boolean {
    return this.indent === indent && this.token === keyword;
  }

  private clause(indent: number, test?: "named"): void {
    this.open("header");
    this.next();
    if (test) this.named();
    this.block(indent);
  }

  private lastClause(indent: number, keyword: string): void {
    if (this.goesOn(indent, keyword)) this.clause(indent);
  }

  private tryStatement(indent: number): void {
    this.clause(indent);
    if (this.goesOn(indent, "finally")) return this.clause(indent);
    if (!this.goesOn(indent, "except")) doubt();
    while (this.goesOn(indent, "except")) {
      this.open("header");
      this.next();
      if (this.token !== ":") {
        this.expression();
        if (this.accept("as")) this.name(Role.binds);
      }
      this.block(indent);
    }
    this.lastClause(indent, "else");
    this.lastClause(indent, "finally");
  }

  private loopOrWith(indent: number): void {
    this.open("header");
    if (this.accept("for")) {
      this.targets();
      this.expect("in");
      this.expressions();
      this.block(indent);
      return this.lastClause(indent, "else");
    }
    this.expect("with");
    // Parentheses around the items are told from those of an expression only by how they are usually written.
    const isEnclosed = /^\(\r?\n/.test(this.text.slice(this.start, this.start + 3)) && this.accept("(");
    do {
      this.expression();
      if (this.accept("as")) this.target();
    } while (this.accept(",") && !(isEnclosed && this.token === ")"));
    if (isEnclosed) this.expect(")");
    this.block(indent);
  }

  private definition(indent: number): void {
    const isDecorated = this.token === "@";
    const { skim, within, owner } = this;
    const { start: from } = this;
    const first = skim.size;
    const firstLine = skim.lines.length;
    while (this.token === "@") {
      this.open("header");
      this.next();
      this.named();
      this.endLine();
      if (this.indent !== indent) doubt();
    }
    const last = skim.size;
    const isAsync = this.accept("async");
    if (isAsync && !isDecorated && this.token !== "def") return this.loopOrWith(indent);
    const isClass = !isAsync && this.token === "class";
    const line = this.open(isClass ? "class" : "def");
    this.expect(isClass ? "class" : "def");
    const { start, end, hash } = this;
    this.name(Role.binds);
    const isSpecial = this.text.startsWith("__", start);
    const unit =
      isClass || this.unit
        ? undefined
        : {
            start: from,
            end,
            name: hash,
            nameStart: start,
            isSpecial,
            holdsAnnotated: false,
            of: owner,
            first,
            last: first,
          };
    if (unit) {
      this.unit = unit;
      for (let at = firstLine; at < skim.lines.length; at++) (skim.lines[at] as Line).unit = unit;
    }
    if (isClass) {
      if (this.accept("(")) this.argumentList();
      line.name = hash;
      line.methods = [];
      line.end = this.previousEnd;
      this.owner = line;
    } else {
      this.expect("(");
      this.parameters(")");
      line.end = this.previousEnd;
      if (this.accept("->")) {
        const returns = { start: this.start, end: 0 };
        this.expression();
        returns.end = this.previousEnd;
        if (this.unit && !unit) this.unit.holdsAnnotated = true;
        skim.functions.push({
          line,
          name: this.text.slice(start, end),
          nameStart: start,
          returns,
          first,
          last,
        });
      }
    }
    this.within = isClass ? "class" : "function";
    this.block(indent);
    this.within = within;
    this.owner = owner;
    if (!unit) return;
    unit.end = Math.min(this.lineEnd, this.text.length - 2);
    unit.last = skim.size;
    skim.units.push(unit);
    owner?.methods?.push(unit);
    this.unit = undefined;
  }

  private block(outer: number): void {
    this.expect(":");
    if (++this.blocks > mostLevels) doubt();
    if (this.token !== "end") {
      this.simpleLine();
    } else {
      this.nextLine();
      const { indent } = this;
      if (indent <= outer) doubt();
      while (this.indent === indent) this.statement();
    }
    if (this.indent > outer) doubt();
    this.blocks--;
  }

  private endLine(): void {
    if (this.token !== "end") doubt();
    this.nextLine();
  }

  private simpleLine(): void {
    do {
      const line = this.open("simple");
      line.form = this.smallStatement();
      line.end = this.previousEnd;
      if (line.form === "import") this.skim.imports.push(line);
    } while (this.accept(";") && this.token !== "end");
    this.endLine();
  }

  private smallStatement(): Line["form"] {
    const { token } = this;
    switch (token) {
      case "return":
      case "raise":
        this.next();
        if (this.token === "end") break;
        if (token === "return") this.expressions();
        else this.expression();
        if (token === "raise" && this.accept("from")) this.expression();
        break;
      case "import":
      case "from":
        this.importStatement();
        return "import";
      case "pass":
      case "break":
      case "continue":
        this.next();
        break;
      case "assert":
        this.next();
        this.expression();
        if (this.accept(",")) this.expression();
        break;
      case "del":
        this.next();
        do {
          if (!this.isAt("name")) doubt();
          this.target();
        } while (this.accept(","));
        break;
      case "global":
      case "nonlocal":
        this.next();
        do this.name(Role.binds);
        while (this.accept(","));
        return "global";
      default:
        this.assignment();
    }
    return "simple";
  }

  private assignment(): void {
    let first = this.skim.size;
    let shape = this.value();
    const { token } = this;
    if (token === ":" || token === "augmented") {
      if (shape !== "name" && shape !== "single") doubt();
      this.skim.markTarget(first);
      this.next();
      if (token === ":") this.expression();
      if (token === "augmented" || this.accept("=")) this.value();
      return;
    }
    while (this.token === "=") {
      if (shape === "other") doubt();
      this.skim.markTarget(first);
      first = this.skim.size;
      this.next();
      shape = this.value();
    }
  }

  private importStatement(): void {
    const isFrom = this.accept("from");
    if (isFrom) {
      let dots = 0;
      while (this.accept(".") || this.accept("...")) dots++;
      if (dots === 0 || this.token === "name") this.dottedName();
    }
    this.expect("import");
    if (isFrom && this.accept("*")) return this.skim.add(hashOf("*"), Role.binds);
    const isEnclosed = isFrom && this.accept("(");
    do {
      const { hash } = this;
      if (isFrom) this.name(Role.imported);
      else this.dottedName();
      if (this.accept("as")) this.name(Role.binds);
      else this.skim.add(hash, Role.binds);
    } while (this.accept(",") && !(isEnclosed && this.token === ")"));
    if (isEnclosed) this.expect(")");
  }

  private dottedName(): void {
    this.name(0);
    while (this.accept(".")) this.name(Role.attribute | Role.onName);
  }
}

/** Undefined for a notebook, and wherever there is doubt. */
export function skimModule(text: string): Skim | undefined {
  if (cellsIn(text).length > 0 || (text.includes("\r") && /\r(?!\n)/.test(text))) return undefined;
  try {
    // A joined string is in one piece, and so quicker to read than a concatenated one.
    return new Statements([text, "\n\0"].join("")).module();
  } catch (thrown) {
    // A pattern can run out of stack in a string of very many escapes.
    if (thrown instanceof Doubt || thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}
