/** What screening leaves of a file. It is plain data, so another thread can work it out. */
import { type Module, parseModule, parseStatements, type Skim } from "../../../parser/index.js";
import type { Source, Span } from "../../../schema/source.js";
import type { ParsedFile } from "../../domain/files.js";

/** With neither `excerpt` nor `idle`, it is the whole file. */
export interface Cut {
  /** The functions whose annotation may be a hint, by where their names start. */
  hinted?: ReadonlySet<number>;
  /** The only statements that are needed. */
  excerpt?: readonly Span[];
  /** The functions that are left out. */
  idle?: readonly Span[];
  /** Functions, by where their names start, that matter only where we see them called. */
  onlyCalled?: ReadonlySet<number>;
  /** Set if what was left out may change Spark's settings, so that a run which reads one does not hold. */
  lacksSettings?: boolean;
}

/** A `foreign` file has nothing to do with Spark. A `quiet` one may have, but there is nothing to report in it. */
export type Verdict = Cut | "foreign" | "quiet";

export function isWhole({ excerpt, idle }: Cut): boolean {
  return !excerpt && !idle;
}

export function partOf(file: ParsedFile, { hinted, excerpt, idle, onlyCalled }: Cut): ParsedFile {
  const { source } = file;
  const tree = excerpt
    ? { body: excerpt.flatMap((span) => parseStatements(source.text, span)), errors: [] }
    : idle
      ? parseModule(source.text, idle)
      : file.tree;
  return new Part(file, tree, hinted, onlyCalled);
}

class Part implements ParsedFile {
  readonly source: Source;

  constructor(
    private readonly whole: ParsedFile,
    readonly tree: Module,
    readonly hinted: Cut["hinted"],
    readonly onlyCalled: Cut["onlyCalled"],
  ) {
    this.source = whole.source;
  }

  get skim(): Skim | undefined {
    return this.whole.skim;
  }
}
