/** Recognises the usual forms of expression. Precedence does not decide what is valid, so there is little of it. */
import { hashOf, Role, Skim } from "./skim.js";
import { giveUp, Tokens } from "./tokens.js";

/** A shape says how an expression can be assigned to: as a `name`, another `single` target, or `several` in brackets. */
export type Shape = "name" | "single" | "several" | "starred" | "other";

/** This depth is well within the parser's own limits on brackets and on its stack. */
export const mostLevels = 40;

const infixes = new Set(["infix", "sign", "and", "or", "in", "*", "**", "/", "@"]);

const getattr = hashOf("getattr");
const literalArgument = /(["'])([\w.]+)\1\s*[,)]/y;

export class Expressions extends Tokens {
  protected readonly skim = new Skim();
  /** This holds the last name of each primary in the current statement. Those before an `=` are assigned to. */
  protected readonly lastNames: number[] = [];
  protected level = 0;
  private openFields = 0;

  protected name(role: number): void {
    if (this.token !== "name") giveUp();
    this.skim.add(this.hash, role);
    this.next();
  }

  /** Records that the primaries from this one on are targets. */
  protected markAssigned(first: number): void {
    for (const hash of this.lastNames.splice(first)) this.skim.add(hash, Role.assigned);
  }

  protected descend(): void {
    if (++this.level > mostLevels) giveUp();
  }

  protected ascend(): void {
    this.level--;
  }

  protected expression(): Shape {
    if (++this.level > mostLevels) giveUp();
    let shape: Shape = "other";
    if (this.token === "lambda") {
      if (this.openFields > 0) giveUp();
      this.next();
      this.parameters(":");
      this.expression();
    } else {
      const first = this.operation();
      if (this.token === "if") {
        this.next();
        this.operation();
        this.expect("else");
        this.expression();
      } else shape = first;
    }
    this.level--;
    return shape;
  }

  protected named(): Shape {
    const shape = this.expression();
    if (shape !== "name" || this.token !== ":=") return shape;
    this.markAssigned(this.lastNames.length - 1);
    this.next();
    this.expression();
    return "other";
  }

  private operation(): Shape {
    const { level } = this;
    let isPlain = true;
    for (let mayNegate = true; ; isPlain = false) {
      const outer = this.level;
      if (this.token !== "name" && this.token !== "string") this.prefixes(mayNegate);
      if (this.level > mostLevels) giveUp();
      const shape = this.primary();
      const { token } = this;
      if (token === "not" || token === "is") {
        this.next();
        if (token === "not") this.expect("in");
        else this.accept("not");
      } else if (token !== "," && token !== ")" && token !== "end" && isInfix(token)) {
        // Each level of precedence is a level of the parser's stack, and a chain of powers nests.
        this.level = token === "**" ? this.level + 1 : Math.max(outer, this.level - 1, level + 2);
        this.next();
      } else {
        const isAlone = isPlain && this.level === level;
        this.level = level;
        return isAlone ? shape : "other";
      }
      mayNegate = token === "and" || token === "or";
    }
  }

  private prefixes(mayNegate: boolean): void {
    while (mayNegate && this.accept("not")) this.level++;
    while (this.accept("sign") || this.accept("~")) this.level++;
    if (this.accept("await")) this.level++;
  }

  protected primary(): Shape {
    let shape: Shape = "name";
    let { hash } = this;
    if (this.token !== "name") shape = this.atom();
    else if (hash === getattr && this.text[this.end] === "(") shape = this.getattrCall();
    else this.name(Role.variable);
    for (let endsInName = shape === "name"; ;) {
      const { token } = this;
      if (token === ".") {
        this.next();
        hash = this.hash;
        this.name(Role.member);
      } else if (token === "[") {
        this.slices();
      } else if (token === "(") {
        this.next();
        this.argumentList();
      } else {
        if (endsInName) this.lastNames.push(hash);
        return shape;
      }
      endsInName = token === ".";
      shape = token === "(" ? "other" : "single";
    }
  }

  /** `getattr(a, "b")` is only another way to write `a.b`, and is recorded as that. */
  private getattrCall(): Shape {
    this.next();
    this.expect("(");
    this.expression();
    this.expect(",");
    literalArgument.lastIndex = this.start;
    const member = literalArgument.exec(this.text)?.[2];
    if (member) this.skim.add(hashOf(member), Role.member);
    else this.skim.add(getattr, Role.variable);
    do this.expression();
    while (this.accept(",") && !this.isAt(")"));
    this.expect(")");
    return "other";
  }

  /** Reads any atom but a name. */
  private atom(): Shape {
    switch (this.token) {
      case "string":
      case "fstring":
        do {
          if (this.token === "fstring") this.fields();
          this.next();
        } while (this.token === "string" || this.token === "fstring");
        return "other";
      case "literal":
      case "...":
        this.next();
        return "other";
      case "bytes":
        while (this.accept("bytes"));
        return "other";
      case "(":
        return this.display(")");
      case "[":
        return this.display("]");
      default:
        this.braces();
        return "other";
    }
  }

  private element(): Shape {
    if (!this.accept("*")) return this.named();
    this.descend();
    const shape = this.primary();
    this.ascend();
    if (shape === "name" || shape === "single") return "starred";
    // Only a list or a set can end in `*call()`. In parentheses it might stand alone, which Python refuses.
    return this.token === "," || this.token === "]" || this.token === "}" ? "other" : giveUp();
  }

  private display(closer: ")" | "]"): Shape {
    this.next();
    if (this.accept(closer)) return "other";
    let shape: Shape = "other";
    if (closer === ")" && this.token === "yield") {
      this.value();
    } else {
      const isStarred = this.token === "*";
      shape = this.element();
      if (!isStarred && this.clauses()) shape = "other";
      else if (closer === "]" || this.token === ",") shape = this.moreElements(shape);
      else shape = isStarred ? giveUp() : shape === "name" ? "single" : shape;
    }
    this.expect(closer);
    return shape;
  }

  private moreElements(first: Shape): Shape {
    let isTarget = first !== "other";
    while (this.accept(",") && this.token !== ")" && this.token !== "]" && this.token !== "}") {
      if (this.element() === "other") isTarget = false;
    }
    return isTarget ? "several" : "other";
  }

  private braces(): void {
    this.expect("{");
    if (this.token === "*") {
      this.moreElements(this.element());
    } else if (this.token !== "}") {
      const isUnpacked = this.token === "**";
      const isDict = this.entry(false);
      if (isUnpacked || !this.clauses()) {
        if (isDict) while (this.accept(",") && !this.isAt("}")) this.entry(true);
        else this.moreElements("other");
      }
    }
    this.expect("}");
  }

  /** Reads one entry in braces, and says whether it belongs to a dict. */
  private entry(isOfDict: boolean): boolean {
    if (this.accept("**")) {
      this.descend();
      this.primary();
      this.ascend();
      return true;
    }
    this.expression();
    if (!this.accept(":")) return isOfDict && giveUp();
    this.expression();
    return true;
  }

  /** Reads the clauses of a comprehension, and says whether there are any. */
  private clauses(): boolean {
    if (this.token !== "for" && this.token !== "async") return false;
    this.descend();
    do {
      this.accept("async");
      this.expect("for");
      this.targets();
      this.expect("in");
      do this.operation();
      while (this.accept("if"));
    } while (this.isAt("for") || this.isAt("async"));
    this.ascend();
    return true;
  }

  protected target(): void {
    const first = this.lastNames.length;
    if (this.primary() === "other") giveUp();
    this.markAssigned(first);
  }

  protected targets(): void {
    do this.target();
    while (this.accept(",") && this.token !== "in");
  }

  private slices(): void {
    this.next();
    do {
      if (this.token !== ":") this.expression();
      for (let colons = 0; colons < 2 && this.accept(":"); colons++) {
        if (this.token !== ":" && this.token !== "," && this.token !== "]") this.expression();
      }
    } while (this.accept(",") && this.token !== "]");
    this.expect("]");
  }

  /** Reads the arguments that follow an opening parenthesis. */
  protected argumentList(): void {
    let seen: "nothing" | "positional" | "keyword" | "**" = "nothing";
    while (this.token !== ")") {
      const { token } = this;
      if (token === "*" || token === "**") {
        if (token === "*" && seen === "**") giveUp();
        this.next();
        this.expression();
        seen = token === "**" ? "**" : seen === "nothing" ? "positional" : seen;
      } else if (this.named() === "name" && this.accept("=")) {
        this.expression();
        if (seen !== "**") seen = "keyword";
      } else if (seen === "nothing" && this.clauses()) {
        break;
      } else {
        seen = seen === "nothing" || seen === "positional" ? "positional" : giveUp();
      }
      if (!this.accept(",")) break;
    }
    this.expect(")");
  }

  /** Reads parameters. Those of a `def` end in a parenthesis, and only they can have annotations. */
  protected parameters(closer: ")" | ":"): void {
    let state: "first" | "positional" | "slashed" | "starred" | "done" = "first";
    let isDefaulted = false;
    while (this.token !== closer) {
      const { token } = this;
      if (state === "done" || (state === "starred" && token === "*")) giveUp();
      if (token === "/") {
        state = state === "positional" ? "slashed" : giveUp();
        this.next();
      } else if (token === "*" || token === "**") {
        state = token === "*" ? "starred" : "done";
        this.next();
        if (token === "*" && this.accept(",")) {
          if (this.token !== "name") giveUp();
          continue;
        }
        this.parameter(closer);
      } else {
        this.parameter(closer);
        if (this.accept("=")) {
          this.expression();
          isDefaulted = true;
        } else if (isDefaulted && state !== "starred") giveUp();
        if (state === "first") state = "positional";
      }
      if (!this.accept(",")) break;
    }
    this.expect(closer);
  }

  private parameter(closer: ")" | ":"): void {
    this.name(Role.assigned);
    if (closer === ")" && this.accept(":")) this.expression();
  }

  /** Reads what can stand on either side of `=`. */
  protected value(): Shape {
    if (this.token !== "yield") return this.expressions();
    this.next();
    if (this.accept("from")) this.expression();
    else if (!endsList(this.token)) this.expressions();
    return "other";
  }

  protected expressions(): Shape {
    const item = this.token === "*" ? this.element() : this.expression();
    if (this.token !== ",") return item === "starred" ? giveUp() : item;
    let isTarget = item !== "other";
    while (this.accept(",") && !endsList(this.token)) {
      if ((this.isAt("*") ? this.element() : this.expression()) === "other") isTarget = false;
    }
    return isTarget ? "several" : "other";
  }

  /** Goes through the fields of the f-string at hand, and comes back to it. */
  private fields(): void {
    const { start, end, textStart, textEnd, depth } = this;
    this.openFields++;
    if (this.parts(textStart, textEnd, false) !== textEnd) giveUp();
    this.openFields--;
    this.token = "fstring";
    this.start = start;
    this.end = end;
    this.depth = depth;
  }

  /** Reads the parts of an f-string, and returns where they end: at `limit`, or at a closing brace. */
  private parts(from: number, limit: number, isSpec: boolean): number {
    const { text } = this;
    for (let at = from; at < limit; at++) {
      const code = text.charCodeAt(at);
      if (code !== 123 && code !== 125) continue;
      if (!isSpec && text.charCodeAt(at + 1) === code) at++;
      else if (code === 125) return at;
      else at = this.field(at, limit);
    }
    return limit;
  }

  /** Reads a field from its opening brace, and returns the offset of its closing one. */
  private field(open: number, limit: number): number {
    this.descend();
    this.end = open + 1;
    this.depth = 1;
    this.next();
    this.expression();
    this.accept("=");
    let at = this.start;
    if (/^![rsa]$/.test(this.text.slice(at, at + 2))) at += 2;
    if (this.text[at] === ":") at = this.parts(at + 1, limit, true);
    this.ascend();
    return at < limit && this.text[at] === "}" ? at : giveUp();
  }

  /** Compares the token where TypeScript would wrongly narrow it to what it was before a call. */
  protected isAt(token: string): boolean {
    return this.token === token;
  }
}

function isInfix(token: string): boolean {
  return token !== "=" && token !== ":" && token !== "]" && infixes.has(token);
}

function endsList(token: string): boolean {
  return token === "end" || token === "=" || token === ")" || token === ":" || token === ";";
}
