/** Scans the skimmer's tokens. It holds one at a time, in fields, and allocates nothing for it. */
import { inNames } from "../python/scan-token.js";
import { keywords } from "../python/tokens.js";
import { hashOf, hashPrime, hashStart } from "./skim.js";

/** The skimmer throws this at anything that is wrong or just unusual. The parser then decides. */
export class Unsupported extends Error {}

export function giveUp(): never {
  throw new Unsupported();
}

const keywordList = [...keywords.keys()].map((word) => {
  return { word, hash: hashOf(word), token: /^(?:None|True|False)$/.test(word) ? "literal" : word };
});

/** This maps the low bits of a hash to the position, from 1, of the first keyword in the list that has them. */
const keywordSlots = new Uint8Array(1024);
for (let place = keywordList.length; place > 0; place--) {
  keywordSlots[(keywordList[place - 1]?.hash ?? 0) & 1023] = place;
}

const number =
  /(?:0x[\da-f]+|0o[0-7]+|0b[01]+|(?:(?:0|[1-9]\d*(?:_\d+)*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?j?)(?![\w.])/iy;
const operator = /(?:\*\*|\/\/|<<|>>|[-+*/%@&|^<>!])=?|~/y;
const operatorTokens = new Map([
  ..."* ** / @ ~ !".split(" ").map((text) => [text, text] as const),
  ..."+ -".split(" ").map((text) => [text, "sign"] as const),
  ..."// % << >> & | ^ < > <= >= !=".split(" ").map((text) => [text, "infix"] as const),
]);

function stringPattern(mark: string, isTriple: boolean, isRaw: boolean): RegExp {
  const escape = isRaw ? "[^]" : String.raw`[^xuUN]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5}`;
  const plain = String.raw`[^${mark}\\${isTriple ? "" : "\\n"}]*`;
  const inner = isTriple ? `|${mark}(?!${mark}${mark})` : "";
  const closing = mark.repeat(isTriple ? 3 : 1);
  return new RegExp(String.raw`${plain}(?:(?:\\(?:\r\n|${escape})${inner})${plain})*${closing}`, "y");
}

const stringPatterns: (RegExp | undefined)[] = [];

export class Tokens {
  /** The token is a keyword or symbol as it is spelled, or a class of them. `end` is the end of a logical line. */
  protected token = "end";
  protected start = 0;
  protected end = 0;
  protected previousEnd = 0;
  /** The hash of the token, if it is a name. */
  protected hash = 0;
  /** The number of brackets that are open. */
  protected depth = 0;
  /** The offsets at which the text of an `fstring` starts and ends. */
  protected textStart = 0;
  protected textEnd = 0;

  /** The text ends in a line feed and a NUL, so that no read is out of bounds. */
  constructor(protected readonly text: string) {}

  protected accept(token: string): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  protected expect(token: string): void {
    if (this.token !== token) giveUp();
    this.next();
  }

  /** Rare cases are left to other methods: V8 compiles a function again when it first takes a branch. */
  protected next(): void {
    const { text } = this;
    let at = (this.previousEnd = this.end);
    let code = text.charCodeAt(at);
    while (code === 32) code = text.charCodeAt(++at);
    if (code === 10 ? this.depth > 0 : code < 32 || code === 35 || code === 92) {
      code = text.charCodeAt((at = this.afterBlanks(at)));
    }
    this.start = at;
    if (code > 127) giveUp();
    if (inNames[code] !== 2) {
      this.end = at + 1;
      this.token = this.symbol(code);
      return;
    }
    let hash = hashStart;
    for (; code < 128 && inNames[code] !== 0; code = text.charCodeAt(++at)) {
      hash = Math.imul(hash ^ code, hashPrime);
    }
    this.end = at;
    this.hash = hash;
    const slot = keywordSlots[hash & 1023] as number;
    this.token = code === 34 || code === 39 || slot !== 0 ? this.word(code, slot) : "name";
  }

  private afterBlanks(at: number): number {
    const { text } = this;
    for (;;) {
      const code = text.charCodeAt(at);
      if (code === 32 || code === 9 || code === 13 || (code === 10 && this.depth > 0)) at++;
      else if (code === 35) at = text.indexOf("\n", at);
      else if (code !== 92) return at;
      else at += text.charCodeAt(at + 1) === 10 ? 2 : text.charCodeAt(at + 1) === 13 ? 3 : giveUp();
    }
  }

  private word(following: number, slot: number): string {
    return following === 34 || following === 39 ? this.prefixed(this.end) : this.keyword(slot - 1);
  }

  private keyword(from: number): string {
    for (let at = from; at < keywordList.length; at++) {
      const { word, hash, token } = keywordList[at] as (typeof keywordList)[number];
      if (hash !== this.hash) continue;
      return word.length === this.end - this.start && this.text.startsWith(word, this.start)
        ? token
        : giveUp();
    }
    return "name";
  }

  private symbol(code: number): string {
    const following = this.text.charCodeAt(this.end);
    switch (code) {
      case 10:
        return "end";
      case 44:
        return ",";
      case 59:
        return ";";
      case 40:
      case 91:
      case 123:
        this.depth++;
        return code === 40 ? "(" : code === 91 ? "[" : "{";
      case 41:
      case 93:
      case 125:
        this.depth--;
        return code === 41 ? ")" : code === 93 ? "]" : "}";
      case 58:
        return following === 61 ? this.longer(1, ":=") : ":";
      case 61:
        return following === 61 ? this.longer(1, "infix") : "=";
      case 34:
      case 39:
        this.string(this.start, false);
        return "string";
      case 46:
        if (following === 46 && this.text.charCodeAt(this.end + 1) === 46) return this.longer(2, "...");
        return following >= 48 && following <= 57 ? this.number() : ".";
      default:
        if (code === 45 && following === 62) return this.longer(1, "->");
        if (inNames[code] === 1) return this.number();
        this.end = this.endOf(operator, this.start);
        return operatorTokens.get(this.text.slice(this.start, this.end)) ?? "augmented";
    }
  }

  private longer(more: number, token: string): string {
    this.end += more;
    return token;
  }

  private number(): string {
    this.end = this.endOf(number, this.start);
    return this.end - this.start > 100 ? giveUp() : "literal";
  }

  private endOf(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex : giveUp();
  }

  private prefixed(quote: number): string {
    const prefix = this.text.slice(this.start, quote).toLowerCase();
    if (!/^(?:[rubf]|r[bf]|[bf]r)$/.test(prefix)) giveUp();
    this.string(quote, prefix.includes("r"));
    if (!prefix.includes("b")) return prefix.includes("f") ? "fstring" : "string";
    return /[\u0080-\uffff]/.test(this.text.slice(quote, this.end)) ? giveUp() : "bytes";
  }

  private string(quote: number, isRaw: boolean): void {
    const { text } = this;
    const mark = text.charCodeAt(quote);
    const isTriple = text.charCodeAt(quote + 1) === mark && text.charCodeAt(quote + 2) === mark;
    const kind = (mark & 1) + (isTriple ? 2 : 0) + (isRaw ? 4 : 0);
    const pattern = (stringPatterns[kind] ??= stringPattern(text.charAt(quote), isTriple, isRaw));
    this.textStart = quote + (isTriple ? 3 : 1);
    this.end = this.endOf(pattern, this.textStart);
    this.textEnd = this.end - (isTriple ? 3 : 1);
  }
}
