import type { Problem } from "../../schema/diagnostics.js";
import type { Slot, Heap, Journal } from "./heap.js";

/** A point that execution can reach along several paths: the end of an `if`, of a loop or of a call. */
export class MergePoint {
  private readonly depth: number;
  private arrivals = 0;
  /** Each slot that some path changed, with its contents on arrival and the number of arrivals that had changed it. */
  private readonly changes = new Map<Slot, { contents: unknown[]; count: number; last: number }>();

  constructor(private readonly heap: Heap) {
    this.depth = heap.journals.length;
    heap.open();
  }

  /** The current path ends here. Whoever calls this must not go on along it. */
  arrive(): void {
    this.arrivals++;
    const { journals } = this.heap;
    for (let at = this.depth; at < journals.length; at++) {
      const { before } = journals[at] as Journal;
      if (before.size === 0) continue;
      this.heap.budget.charge(before.size, 4);
      for (const slot of before.keys()) {
        let change = this.changes.get(slot);
        if (!change) this.changes.set(slot, (change = { contents: [], count: 0, last: 0 }));
        if (change.last === this.arrivals) continue;
        change.last = this.arrivals;
        change.count++;
        if (change.contents.at(-1) === slot.content) continue;
        change.contents.push(slot.content);
        if (slot.type.copy) (slot.kept ??= new Set()).add(slot.content);
      }
    }
    this.heap.protect(this.depth);
  }

  /** Ends a path, which arrives if it is still running, and goes back to the start for the next one. */
  next(running: boolean): void {
    if (running) this.arrive();
    this.heap.rewind();
  }

  /** Ends the last path and joins all that arrived. Says whether any did. */
  close(running: boolean, cause: Problem): boolean {
    const { heap } = this;
    if (running && this.arrivals === 0) {
      heap.commit();
      return true;
    }
    this.next(running);
    heap.commit();
    heap.budget.charge(this.changes.size);
    this.changes.forEach(({ contents, count }, slot) => {
      // The paths that left it alone arrived with what it holds again now.
      const all = count < this.arrivals ? [slot.content, ...contents] : contents;
      const content = slot.joined(all, cause, heap);
      if (content !== slot.content) heap.write(slot, content);
    });
    return this.arrivals > 0;
  }
}
