import type { Problem } from "../../schema/diagnostics.js";
import type { Cell, Heap } from "./heap.js";

/** A point that execution can reach along several paths: the end of an `if`, of a loop or of a call. */
export class Junction {
  private readonly depth: number;
  private readonly arrivals: Map<Cell, unknown>[] = [];

  constructor(private readonly heap: Heap) {
    this.depth = heap.journals.length;
    heap.open();
  }

  get reached(): boolean {
    return this.arrivals.length > 0;
  }

  /** The current path ends here. Whoever calls this must not go on along it. */
  arrive(): void {
    const state = new Map<Cell, unknown>();
    for (const { before } of this.heap.journals.slice(this.depth)) {
      for (const cell of before.keys()) {
        state.set(cell, cell.content);
        if (cell.type.copy) (cell.kept ??= new Set()).add(cell.content);
      }
    }
    this.arrivals.push(state);
    this.heap.protect(this.depth);
  }

  /** Ends a path, which arrives if it is still running, and goes back to the start for the next one. */
  next(running: boolean): void {
    if (running) this.arrive();
    this.heap.rewind();
  }

  /** Ends the last path and joins all that arrived. Says whether any did. */
  close(running: boolean, cause: Problem): boolean {
    const { heap, arrivals } = this;
    if (running && arrivals.length === 0) {
      heap.commit();
      return true;
    }
    this.next(running);
    heap.commit();
    for (const cell of new Set(arrivals.flatMap((state) => [...state.keys()]))) {
      const contents = arrivals.map((state) => (state.has(cell) ? state.get(cell) : cell.content));
      const content = cell.joined(contents, cause);
      if (content !== cell.content) heap.write(cell, content);
    }
    return this.reached;
  }
}
