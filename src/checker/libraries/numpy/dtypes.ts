/** `np.dtype`, and the attributes of what it makes. */
import type { CallSite } from "../../domain/context.js";
import { raises } from "../../domain/unknown.js";
import { asString, classRef, constant, type NumpyDtype, type Value } from "../../domain/values.js";
import { dtypeName, toDtype } from "../../dtypes/numpy.js";

export function newDtype({ env, args: [value, ...more], keywords, at }: CallSite): Value | undefined {
  if (!value || more.length > 0 || keywords.size > 0) return undefined;
  const found = toDtype(value, env.run.target);
  if (found) return { ...found, removed: "removed" in value ? value.removed : undefined };
  const isPythonClass = value.kind === "ref" && /^(?:datetime|decimal|builtins)\./.test(value.name);
  if (isPythonClass) return { kind: "dtype", scalar: "object_", detail: "" };
  const text = asString(value);
  return text !== undefined && /^\w*$/.test(text)
    ? raises(`NumPy has no data type "${text}"`, at)
    : undefined;
}

export function dtypeAttribute(owner: NumpyDtype, name: string): Value | undefined {
  if (name === "type") return { ...classRef(`numpy.${owner.scalar}`), removed: owner.removed };
  const kind = /^(?:bool|int|uint|float|complex|object|datetime|timedelta)/.exec(owner.scalar)?.[0];
  if (name === "kind" && kind) {
    return constant({ object: "O", datetime: "M", timedelta: "m" }[kind] ?? kind.charAt(0));
  }
  const text = name === "name" ? dtypeName(owner) : undefined;
  return text === undefined ? undefined : constant(text);
}
