/**
 * All that a program can change lives in cells. The heap journals writes to them, so that each way through
 * a branch can be tried from the same state and the outcomes joined, without copying the whole state.
 */
import type { Problem } from "../../schema/diagnostics.js";
import type { Place } from "../../schema/source.js";
import { unknown } from "./unknown.js";
import type { Unknown, Value } from "./values.js";

/** The content of a cell that may change at times we cannot see. Later writes do not restore it. */
export class Lost {
  constructor(readonly value: Unknown) {}
}

/** What differs between variables, lists, dicts and iterators. */
export interface CellType<T> {
  members(content: T): readonly Value[];
  /** The content that covers all of these, which differ. Undefined if there is none. */
  join?(contents: readonly T[], cause: Problem, heap: Heap): T | undefined;
  /** Needed by the types whose content is edited in place. */
  copy?(content: T): T;
}

/** Told when a cell that it has read changes. */
export interface Watcher {
  wake(): void;
}

/** A task that is running, and the time at which it started. */
interface Reader {
  watcher: Watcher;
  since: number;
}

export class Cell<T = unknown> {
  watchers: Set<Watcher> | undefined;
  version = 0;
  /** For a variable that is unknown: the statement that first made it so. */
  unknownSince: Place | undefined;
  /** The contents that junctions hold on to, which must not be edited in place. */
  kept: Set<unknown> | undefined;

  constructor(
    readonly type: CellType<T>,
    public content: T | Lost,
    readonly born: number,
  ) {}

  members(content: T | Lost = this.content): readonly Value[] {
    return content instanceof Lost ? content.value.holds : this.type.members(content);
  }

  joined(contents: readonly (T | Lost)[], cause: Problem, heap: Heap): T | Lost {
    const first = contents.length > 0 ? (contents[0] as T | Lost) : this.content;
    if (contents.every((content) => content === first)) return first;
    const lost = contents.some((content) => content instanceof Lost);
    const joined = lost ? undefined : this.type.join?.(contents as T[], cause, heap);
    return joined === undefined ? this.lostWith(contents, cause) : joined;
  }

  /** The first loss among the contents is the one to blame, if there is one. */
  lostWith(contents: readonly (T | Lost)[], cause: Problem): Lost {
    const members =
      contents.length === 1
        ? this.members(contents[0])
        : contents.flatMap((content) => this.members(content));
    return new Lost(
      unknown(contents.find((content) => content instanceof Lost)?.value.cause ?? cause, members),
    );
  }
}

/** A stretch of execution that can be undone. */
export interface Journal {
  /** Cells born from this time on are not journalled: nothing outside the stretch can reach them. */
  since: number;
  before: Map<Cell, unknown>;
}

/** Every content that each cell had during a stretch of execution, on any path. */
export type Trace = Map<Cell, unknown[]>;

export class Heap {
  readonly journals: Journal[] = [];
  traces: Trace[] = [];
  /** Outermost first. */
  readers: Reader[] = [];
  /** Replaces the usual join of values, where it gives one. */
  join: ((values: readonly Value[], cause: Problem) => Value | undefined) | undefined;
  private reads: Set<Cell> | undefined;
  private clock = 0;
  private backdate: number | undefined;

  tick(): number {
    return ++this.clock;
  }

  cell<T>(type: CellType<T>, content: T, born = this.backdate ?? this.tick()): Cell<T> {
    return new Cell(type, content, born);
  }

  /** Makes objects as if at an earlier time, so that the journals opened since then cover them. */
  asOf<T>(time: number, make: () => T): T {
    this.backdate = time;
    try {
      return make();
    } finally {
      this.backdate = undefined;
    }
  }

  read<T>(cell: Cell<T>): T | Lost {
    this.reads?.add(cell);
    const watcher = this.readerOf(cell.born);
    if (watcher) (cell.watchers ??= new Set()).add(watcher);
    return cell.content;
  }

  /** The task that has to run again when something that was made at this time changes. */
  readerOf(born: number): Watcher | undefined {
    // Most cells that are read are younger than the innermost task, and so than all.
    const { readers } = this;
    if (readers.length === 0 || born >= (readers[readers.length - 1] as Reader).since) return undefined;
    return readers.find(({ since }) => born < since)?.watcher;
  }

  write<T>(cell: Cell<T>, content: T | Lost): void {
    const old = this.read(cell);
    const journal = this.journals.at(-1);
    if (journal && cell.born < journal.since && !journal.before.has(cell)) journal.before.set(cell, old);
    for (const trace of this.traces) {
      const seen = trace.get(cell);
      if (!seen) trace.set(cell, [old, content]);
      else if (seen.at(-1) !== content) seen.push(content);
    }
    this.put(cell, content);
  }

  /** The content, to be changed in place. It is copied only if a journal or a junction still needs the old one. */
  edit<T>(cell: Cell<T>): T | Lost {
    const old = this.read(cell);
    if (old instanceof Lost) return old;
    const journal = this.journals.at(-1);
    const needed = cell.kept?.has(old) || (journal && cell.born < journal.since && !journal.before.has(cell));
    const content = needed && cell.type.copy ? cell.type.copy(old) : old;
    this.write(cell, content);
    return content;
  }

  /** Gives up on a cell for good. It may also have had the `other` contents. */
  lose(cell: Cell, cause: Problem, other: readonly unknown[] = []): void {
    const old = this.read(cell);
    if (!(old instanceof Lost)) this.write(cell, cell.lostWith([old, ...other], cause));
  }

  open(): Journal {
    const journal = { since: this.tick(), before: new Map<Cell, unknown>() };
    this.journals.push(journal);
    return journal;
  }

  /** Undoes the innermost journal, and leaves it open. */
  rewind(): void {
    const before = this.journals.at(-1)?.before;
    if (!before || before.size === 0) return;
    before.forEach((content, cell) => this.put(cell, content));
    before.clear();
  }

  /** Closes the innermost journal, and keeps its changes. */
  commit(): void {
    const closed = this.journals.pop();
    const outer = this.journals.at(-1);
    if (!closed || !outer) return;
    closed.before.forEach((content, cell) => {
      if (cell.born < outer.since && !outer.before.has(cell)) outer.before.set(cell, content);
    });
  }

  /** From now on, the journals from this depth up cover every cell that exists. */
  protect(depth = 0): void {
    const now = this.tick();
    for (let at = depth; at < this.journals.length; at++) (this.journals[at] as Journal).since = now;
  }

  traced(action: () => void): Trace {
    const trace: Trace = new Map();
    const outer = this.traces;
    this.traces = [...outer, trace];
    try {
      action();
    } finally {
      this.traces = outer;
    }
    return trace;
  }

  /** Runs an action, and gives a way to ask later whether anything that it read has changed since. */
  watched<T>(action: () => T): { result: T; changed: () => boolean } {
    const outer = this.reads;
    const start = this.tick();
    const reads = (this.reads = new Set());
    try {
      const result = action();
      const versions = [...reads]
        .filter(({ born }) => born < start)
        .map((cell) => [cell, cell.version] as const);
      return { result, changed: () => versions.some(([cell, version]) => cell.version !== version) };
    } finally {
      this.reads = outer;
      if (outer) for (const cell of reads) outer.add(cell);
    }
  }

  /** Runs an action and undoes it. */
  tentatively(action: () => void): void {
    const depth = this.journals.length;
    this.open();
    try {
      action();
    } finally {
      this.closeAbove(depth + 1);
      this.rewind();
      this.commit();
    }
  }

  /** Commits the journals that an exception left open. */
  closeAbove(depth: number): void {
    while (this.journals.length > depth) this.commit();
  }

  private put<T>(cell: Cell<T>, content: T | Lost): void {
    cell.content = content;
    cell.version++;
    if (cell.watchers) for (const watcher of cell.watchers) watcher.wake();
  }
}
