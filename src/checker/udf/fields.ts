/** The attributes of the user's objects: their methods, and whether a field holds a Spark-backed frame. */
import { allArguments, type CallSite, type Site } from "../domain/context.js";
import type { Watcher } from "../domain/heap.js";
import { type Lineage, lineageOf } from "../domain/lineage.js";
import { type ClassValue, type Instance, isNone, type Value } from "../domain/values.js";
import { invoke } from "../python/calls.js";
import { methodNamed } from "../python/classes.js";
import { traced } from "./tracing.js";

interface Field {
  /** It is null once something else has been stored there. */
  lineage?: Lineage | null;
  /** The tasks that read it while nothing was stored, as a method above `__init__` does. */
  early?: Set<Watcher>;
}

export class Fields {
  /** The fields, by their class and name. */
  private readonly stored = new Map<ClassValue["scope"], Map<string, Field>>();

  /** Runs `__init__` with the arguments that it is really given. */
  construct(of: ClassValue, call: CallSite): void {
    const init =
      of.style === "plain" ? methodNamed(call.env, { kind: "instance", of }, "__init__") : undefined;
    if (init && allArguments(call).some(lineageOf)) invoke(init, call);
  }

  write({ of }: Instance, name: string, value: Value): void {
    const lineage = lineageOf(value);
    if (!lineage && (isNone(value) || (value.kind === "unknown" && !value.library))) return;
    const field = this.field(of, name);
    const old = field.lineage;
    const agrees = lineage && old !== null && (old ?? lineage).library === lineage.library;
    const shape = (old ?? lineage)?.shape === lineage?.shape ? lineage?.shape : undefined;
    field.lineage = agrees ? { library: lineage.library, shape } : null;
    if (agrees && old === undefined) for (const task of field.early ?? []) task.wake();
  }

  read({ env }: Site, owner: Instance, name: string, usual: () => Value): Value {
    const method = methodNamed(env, owner, name);
    if (method) return method;
    const field = this.field(owner.of, name);
    if (field.lineage) return traced(usual(), field.lineage);
    const task = field.lineage === undefined && env.run.heap.readerOf(owner.of.scope.born);
    if (task) (field.early ??= new Set()).add(task);
    return usual();
  }

  private field({ scope }: ClassValue, name: string): Field {
    let fields = this.stored.get(scope);
    if (!fields) this.stored.set(scope, (fields = new Map<string, Field>()));
    let field = fields.get(name);
    if (!field) fields.set(name, (field = {}));
    return field;
  }
}
