import type { Place } from "../../schema/source.js";
import type { Env } from "../domain/context.js";
import { joinValues } from "../domain/join.js";
import { because, derived, unknown } from "../domain/unknown.js";
import type { Ref, Value } from "../domain/values.js";
import { extensionName } from "../dtypes/extension.js";
import { dtypeAttribute } from "../dtypes/numpy.js";
import { forgetHint } from "../hints/annotations.js";
import { isModelled, libraryAttribute } from "../libraries/common/names.js";
import { attributeOfUnknown } from "../libraries/common/unknown-frames.js";
import { columnAttribute, frameAttribute, objectAttribute } from "../libraries/pandas/attributes.js";
import { setLibraryAttribute } from "../libraries/pandas/set-attributes.js";
import { newBuilder } from "../libraries/pyspark/session.js";
import { classAttribute, instanceAttribute } from "./classes.js";
import { escape } from "./escape.js";
import { moduleAttribute } from "./imports.js";
import { bindIn, bindingIn } from "./names.js";

export function attributeOf(env: Env, owner: Value, written: string, at: Place): Value {
  const name = env.scope.mangled(written);
  const extended = env.run.hooks?.attribute?.({ env, at }, owner, name, () => read(env, owner, name, at));
  return extended ?? read(env, owner, name, at);
}

function read(env: Env, owner: Value, name: string, at: Place): Value {
  switch (owner.kind) {
    case "ref":
      return attributeOfLibrary(env, owner, name, at);
    case "function":
      if (name === "__annotations__") forgetHint(env.run, owner.closure, at);
      return derived([owner], at);
    case "module":
      return moduleAttribute(env, owner, name, at);
    case "class":
      return classAttribute(env, owner, name, at);
    case "instance":
      return instanceAttribute(env, owner, name, at);
    case "dtype":
      return dtypeAttribute(owner, name) ?? derived([], at);
    case "unknown":
      return attributeOfUnknown(env, owner, name, at);
    case "extension":
      return (name === "name" ? extensionName(owner) : undefined) ?? derived([], at);
    case "frame":
      return frameAttribute({ env, at }, owner, name);
    case "object":
      return objectAttribute({ env, at }, owner, name);
    case "expression":
      return columnAttribute({ env, at }, owner, name);
    case "tuple":
      return (
        owner.items[owner.fields?.names?.indexOf(name) ?? -1] ?? { kind: "method", receiver: owner, name }
      );
    case "constant":
    case "list":
    case "dict":
    case "set":
      return { kind: "method", receiver: owner, name };
    default:
      return derived([owner], at);
  }
}

function attributeOfLibrary(env: Env, owner: Ref, name: string, at: Place): Value {
  const { run } = env;
  if (owner.name === "pyspark.sql.SparkSession" && name === "builder") {
    return newBuilder({ env, at }, "Builder");
  }
  const own = libraryAttribute(owner, name, run.target, at);
  const patch = run.globals && bindingIn(run, run.globals, patchName(owner, name));
  if (patch && !patch.partly) return patch.value;
  // What we have no model of may be missing from the target's release.
  if (own.kind === "ref" && (own.removed || !isModelled(own))) run.raisePoints++;
  return patch
    ? joinValues(run.heap, [own, patch.value], because("it is replaced on some paths only", at))
    : own;
}

/** An assignment such as `np.float = float` is kept among the globals, under a name that no variable can have. */
function patchName(owner: Ref, name: string): string {
  return `*${owner.name}.${name}`;
}

/** A null value deletes. */
export function setAttribute(env: Env, owner: Value, written: string, value: Value | null, at: Place): void {
  const { run } = env;
  const name = env.scope.mangled(written);
  if (value && run.hooks?.setAttribute?.({ env, at }, owner, name, value)) return;
  if (owner.kind === "module" || owner.kind === "class") return bindIn(run, owner.scope, name, value);
  if (owner.kind === "frame" || owner.kind === "object") {
    return setLibraryAttribute({ env, at }, owner, name, value);
  }
  if (owner.kind === "function" && name === "__annotations__") forgetHint(run, owner.closure, at);
  const cause = because("it is stored in an object that may change it", at);
  if (owner.kind === "ref" && run.globals) {
    bindIn(run, run.globals, patchName(owner, name), value ?? unknown(cause));
  }
  run.raisePoints++;
  for (const held of owner.kind === "unknown" ? owner.aliases : []) {
    if (held.kind === "module" || held.kind === "class")
      run.heap.markEscaped(held.scope.variable(name), cause);
    if (held.kind === "frame" || (held.kind === "object" && held.attributes)) {
      escape(run, [held], because("it may be changed here", at));
    }
  }
  // `frame.columns = names` copies the names.
  const copies = owner.kind === "unknown" && name === "columns";
  if (value && !copies) escape(run, [value], cause);
}
