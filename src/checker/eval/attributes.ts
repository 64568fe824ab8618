import type { Place } from "../../schema/source.js";
import type { Env } from "../context.js";
import { attributeOfUnknown } from "../library/frames.js";
import { libraryAttribute } from "../library/names.js";
import { dtypeAttribute } from "../library/numpy.js";
import { because, derived } from "../model/unknown.js";
import type { Value } from "../model/values.js";
import { classAttribute, instanceAttribute } from "./classes.js";
import { escape } from "./escape.js";
import { moduleAttribute } from "./imports.js";
import { bindIn } from "./names.js";

export function attributeOf(env: Env, owner: Value, written: string, at: Place): Value {
  const name = env.scope.mangled(written);
  switch (owner.kind) {
    case "ref":
      return libraryAttribute(owner, name, env.run.target, at);
    case "module":
      return moduleAttribute(env, owner, name, at);
    case "class":
      return classAttribute(env, owner, name, at);
    case "instance":
      return instanceAttribute(env, owner, name, at);
    case "dtype":
      return dtypeAttribute(owner, name) ?? derived([], at);
    case "unknown":
      return attributeOfUnknown(owner, name, at);
    case "constant":
    case "tuple":
    case "list":
    case "dict":
    case "set":
      return { kind: "method", receiver: owner, name };
    default:
      return derived([owner], at);
  }
}

/** A null value deletes. */
export function setAttribute(env: Env, owner: Value, written: string, value: Value | null, at: Place): void {
  const { run } = env;
  const name = env.scope.mangled(written);
  if (owner.kind === "module" || owner.kind === "class") return bindIn(run, owner.scope, name, value);
  const cause = because("it is stored in an object that may change it", at);
  run.doubts++;
  for (const held of owner.kind === "unknown" ? owner.holds : []) {
    if (held.kind === "module" || held.kind === "class") run.heap.lose(held.scope.variable(name), cause);
  }
  // `frame.columns = names` copies the names.
  const copies = owner.kind === "unknown" && name === "columns";
  if (value && !copies) escape(run, [value], cause);
}
