/** What skimming a module leaves: its logical lines, and where each name stands in them. */
import type { Span } from "../../schema/source.js";

/** A function or method that is inside no other, from its first decorator to the end of its body. */
export interface Unit extends Span {
  name: number;
  nameStart: number;
  /** Whether Python itself calls it, as it does `__init__`. */
  isSpecial: boolean;
  /** Whether a function inside it has a return annotation. */
  holdsAnnotated: boolean;
  /** The header of its class. */
  of: Line | undefined;
  /** Its mentions are those from `first` up to `last`. */
  first: number;
  last: number;
}

/** A `def` or `class` ends with its parentheses, and any other header where it starts. */
export interface Line extends Span {
  /** A `header` opens any other block, and `global` declares names. */
  form: "def" | "class" | "import" | "simple" | "header" | "global";
  within: "module" | "class" | "function";
  /** The statement of the module that holds it, from its first decorator to the end of its last block. */
  top: Span;
  isIndented: boolean;
  unit: Unit | undefined;
  /** The header of the innermost class around it. */
  of: Line | undefined;
  /** Those of a class. */
  name: number;
  methods: Unit[] | undefined;
}

export interface FunctionLine {
  line: Line;
  name: string;
  nameStart: number;
  returns: Span;
  /** The mentions in its decorators are those from `first` up to `last`. */
  first: number;
  last: number;
}

/** What may be true of a mention. `binds` and `stored` err toward yes. */
export const Role = {
  attribute: 1,
  /** An attribute of the name before it. */
  onName: 2,
  binds: 4,
  /** It binds as a parameter that has a default. */
  parameter: 8,
  /** An attribute that is assigned to. */
  stored: 16,
  /** What `from` imports. */
  imported: 32,
  called: 64,
  /** It is called with a lambda first. */
  givenLambda: 128,
  /** An attribute of it is taken. */
  owner: 256,
} as const;

export interface Mention {
  name: number;
  line: Line;
  role: number;
  /** For `a.b`, the hash of `a`. */
  owner: number | undefined;
  /** Its place among all the mentions. */
  index: number;
}

export const hashStart = 0x811c9dc5 | 0;
export const hashPrime = 0x01000193;

export function hashOf(name: string): number {
  let hash = hashStart;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), hashPrime);
  return hash;
}

/** A record is a name's hash, its role, its line's index, and the record before it in its bucket. */
const width = 4;

/** Names are kept as hashes, so a mention may be of another name, and none is missed. */
export class Skim {
  readonly lines: Line[] = [];
  /** Those with a return annotation. */
  readonly functions: FunctionLine[] = [];
  readonly units: Unit[] = [];
  readonly imports: Line[] = [];
  /** The names of all parameters. Those without a default are no mentions. */
  readonly parameters = new Set<number>();
  /** The number of mentions. */
  size = 0;
  private records: Int32Array;
  private readonly knownBinders = new Map<number, Mention[]>();
  private buckets: Int32Array | undefined;

  constructor(characters: number) {
    this.records = new Int32Array(width * (16 + (characters >> 5)));
  }

  /** Adds a mention to the last line. */
  add(hash: number, role: number): void {
    const at = width * this.size++;
    if (at === this.records.length) {
      const grown = new Int32Array(2 * at);
      grown.set(this.records);
      this.records = grown;
    }
    const { records } = this;
    records[at] = hash;
    records[at + 1] = role;
    records[at + 2] = this.lines.length - 1;
  }

  /** Gives a role to the last mention. */
  mark(role: number): void {
    (this.records[width * this.size - 3] as number) |= role;
  }

  /** Says that the mentions from this one on are a target. In `a.b.c`, only the last is assigned to. */
  markTarget(first: number): void {
    for (let at = first; at < this.size; at++) {
      const role = this.records[width * at + 1] as number;
      if (role & Role.owner) continue;
      this.records[width * at + 1] = role | (role & Role.attribute ? Role.stored : Role.binds);
    }
  }

  /** Takes a name or its hash, and gives the mentions that have all of the roles. */
  mentions(name: string | number, roles = 0): Mention[] {
    const buckets = (this.buckets ??= this.index());
    const hash = typeof name === "string" ? hashOf(name) : name;
    const found: Mention[] = [];
    const { records } = this;
    for (
      let at = buckets[hash & (buckets.length - 1)] ?? -1;
      at >= 0;
      at = records[width * at + 3] as number
    ) {
      if (records[width * at] === hash && ((records[width * at + 1] as number) & roles) === roles) {
        found.push(this.mention(at));
      }
    }
    return found.reverse();
  }

  /** A star import binds `*`. */
  binders(name: string | number): readonly Mention[] {
    const hash = typeof name === "string" ? hashOf(name) : name;
    let found = this.knownBinders.get(hash);
    if (!found) this.knownBinders.set(hash, (found = this.mentions(hash, Role.binds)));
    return found;
  }

  between(first: number, last: number, found: Mention[] = []): Mention[] {
    for (let at = first; at < last; at++) found.push(this.mention(at));
    return found;
  }

  outsideUnits(): Mention[] {
    const found: Mention[] = [];
    let from = 0;
    for (const { first, last } of this.units) {
      this.between(from, first, found);
      from = last;
    }
    return this.between(from, this.size, found);
  }

  mention(at: number): Mention {
    const { records } = this;
    const role = records[width * at + 1] as number;
    const owner = role & Role.onName ? records[width * (at - 1)] : undefined;
    return {
      name: records[width * at] as number,
      line: this.lines[records[width * at + 2] as number] as Line,
      role,
      owner,
      index: at,
    };
  }

  private index(): Int32Array {
    const buckets = new Int32Array(2 ** (32 - Math.clz32(this.size >> 2))).fill(-1);
    const { records, size } = this;
    for (let at = 0; at < size; at++) {
      const bucket = (records[width * at] as number) & (buckets.length - 1);
      records[width * at + 3] = buckets[bucket] ?? -1;
      buckets[bucket] = at;
    }
    return buckets;
  }
}
