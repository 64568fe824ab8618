/** The attributes of the user's objects: their methods, and whether a field holds a Spark-backed frame. */
import type { Invocation } from "../context.js";
import { invoke } from "../eval/calls.js";
import { methodNamed } from "../eval/classes.js";
import type { Site } from "../frames/modelling.js";
import { type Lineage, lineageOf } from "../model/lineage.js";
import { type ClassValue, type Instance, isNone, type Value } from "../model/values.js";
import { traced } from "./tracing.js";

export class Fields {
  /** By class and name. Null once something else has been stored there. */
  private readonly stored = new Map<ClassValue["scope"], Map<string, Lineage | null>>();

  /** Runs `__init__` with the arguments that it is really given. */
  construct(of: ClassValue, call: Invocation): void {
    const init =
      of.style === "plain" ? methodNamed(call.env, { kind: "instance", of }, "__init__") : undefined;
    if (init && [...call.args, ...call.keywords.values()].some(lineageOf)) invoke(init, call);
  }

  write({ of }: Instance, name: string, value: Value): void {
    const lineage = lineageOf(value);
    if (!lineage && (isNone(value) || (value.kind === "unknown" && !value.library))) return;
    const fields = this.stored.get(of.scope) ?? new Map<string, Lineage | null>();
    const old = fields.get(name);
    const agrees = lineage && old !== null && (old ?? lineage).library === lineage.library;
    const shape = (old ?? lineage)?.shape === lineage?.shape ? lineage?.shape : undefined;
    this.stored.set(of.scope, fields.set(name, agrees ? { library: lineage.library, shape } : null));
  }

  read({ env }: Site, owner: Instance, name: string, usual: () => Value): Value {
    const method = methodNamed(env, owner, name);
    if (method) return method;
    const lineage = this.stored.get(owner.of.scope)?.get(name);
    return lineage ? traced(usual(), lineage) : usual();
  }
}
