/** Truth, equality, identity and order. Each gives undefined where source cannot tell. */
import type { CompareOperator } from "../../parser/index.js";
import type { Place } from "../../schema/source.js";
import { contentOf } from "../domain/collections.js";
import type { Env } from "../domain/context.js";
import { isOversized } from "../domain/size.js";
import { derivedPlain, identityOf } from "../domain/unknown.js";
import { asNumber, asString, constant, isRef, isUnknown, type Value } from "../domain/values.js";
import { sameDtype } from "../dtypes/pandas.js";
import { isKnownClass } from "../libraries/common/names.js";
import { frameOperator } from "../libraries/common/protocols.js";
import { sameTypeObject } from "../libraries/pyspark/types.js";
import { itemsOf, membersOf, rangeLength } from "./iteration.js";
import { importedName } from "./modules.js";

export function lengthOf({ run }: Env, value: Value): number | undefined {
  switch (value.kind) {
    case "constant":
      return typeof value.value === "string" ? Array.from(value.value).length : undefined;
    case "tuple":
      return value.items.length;
    case "range":
      return rangeLength(value) <= Number.MAX_SAFE_INTEGER ? Number(rangeLength(value)) : undefined;
    case "list": {
      const items = contentOf(run.heap, value.slot);
      return isUnknown(items) ? undefined : items.length;
    }
    case "view":
    case "dict":
    case "set": {
      const entries = contentOf(run.heap, (value.kind === "view" ? value.of : value).slot);
      return isUnknown(entries) ? undefined : entries.size;
    }
    default:
      return undefined;
  }
}

export function truthOf(env: Env, value: Value): boolean | undefined {
  if (value.kind === "constant") return Boolean(value.value) || Number.isNaN(value.value);
  if (value.kind === "unknown") env.run.hooks?.tests?.({ env, at: value.cause.at }, value);
  if (isRef(value, "typing.TYPE_CHECKING")) return false;
  if (value.kind === "function" || value.kind === "iterator" || isKnownClass(value)) return true;
  const length = lengthOf(env, value);
  return length === undefined ? undefined : length > 0;
}

/** A text that is the same for two keys exactly when a dict finds them equal. */
export function keyOf(value: Value): string | undefined {
  const number = asNumber(value);
  if (Number.isNaN(number)) return undefined;
  if (number !== undefined) return String(Number.isInteger(number) ? BigInt(number) : number);
  if (value.kind === "constant") return JSON.stringify(value.value);
  if (value.kind === "ref") return isKnownClass(value) ? value.name : undefined;
  if (value.kind === "dtype") return `dtype ${value.scalar} ${value.detail}`;
  if (value.kind !== "tuple" || isOversized(value)) return undefined;
  const keys = value.items.map(keyOf);
  return keys.includes(undefined) ? undefined : `(${keys.join()})`;
}

/** Kinds whose objects equal nothing of another kind. */
const plainKinds = new Set<Value["kind"]>(["constant", "tuple", "list", "dict", "function", "iterator"]);

function isPlain(value: Value): boolean {
  return plainKinds.has(value.kind) || isKnownClass(value);
}

const isDtype = ({ kind }: Value): boolean => kind === "dtype" || kind === "extension";

export function equal(env: Env, a: Value, b: Value, at: Place): boolean | undefined {
  env.run.step();
  if (isDtype(a) || isDtype(b)) {
    return sameDtype(a, b, env.run.target);
  }
  if (a.kind === "object" && b.kind === "object") return sameTypeObject({ env, at }, a, b);
  const [left, right] = [keyOf(a), keyOf(b)];
  if (left !== undefined && right !== undefined) return left === right;
  if ((left ?? right) === '"__main__"' && [a, b].some((each) => isRef(each, importedName.name))) return false;
  if (!isPlain(a) || !isPlain(b)) return undefined;
  if (a.kind !== b.kind) return false;
  if (a.kind !== "list" && a.kind !== "tuple") return undefined;
  const [first, second] = [itemsOf(env, a, at), itemsOf(env, b, at)];
  if (isUnknown(first) || isUnknown(second)) return undefined;
  if (first.length !== second.length) return false;
  const results = first.map((item, index) => equal(env, item, second[index] as Value, at));
  return results.includes(false) ? false : results.includes(undefined) ? undefined : true;
}

function identical(a: Value, b: Value): boolean | undefined {
  const comparable = (value: Value): boolean =>
    isPlain(value) || ["class", "set", "frame", "object", "scalar", "expression"].includes(value.kind);
  if (!comparable(a) || !comparable(b)) return undefined;
  if (a.kind !== b.kind) return false;
  if (a.kind === "constant" && b.kind === "constant") {
    // Whether two equal strings or numbers are one object is up to the interpreter.
    return Object.is(a.value, b.value) && (a.value === null || typeof a.value === "boolean" || undefined);
  }
  return ["tuple", "frame", "object", "scalar", "expression"].includes(a.kind)
    ? undefined
    : identityOf(a) === identityOf(b);
}

/** Negative, zero or positive, as for a sort. */
export function order(a: Value, b: Value): number | undefined {
  const [x, y] = [asNumber(a), asNumber(b)];
  if (x !== undefined && y !== undefined) return x < y ? -1 : x > y ? 1 : x <= y ? 0 : undefined;
  const [s, t] = [asString(a), asString(b)];
  if (s !== undefined && t !== undefined) return compareCodePoints(s, t);
  if (a.kind !== "tuple" || b.kind !== "tuple" || isOversized(a)) return undefined;
  for (const [index, item] of a.items.entries()) {
    const other = b.items[index];
    const result = other ? order(item, other) : 1;
    if (result !== 0) return result;
  }
  return a.items.length - b.items.length;
}

function compareCodePoints(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

function contains(env: Env, container: Value, item: Value, at: Place): boolean | undefined {
  const text = asString(container);
  if (text !== undefined) {
    return asString(item) === undefined ? undefined : text.includes(asString(item) ?? "");
  }
  if (container.kind === "dict" || container.kind === "set") {
    const entries = contentOf(env.run.heap, container.slot);
    const key = keyOf(item);
    return isUnknown(entries) || key === undefined ? undefined : entries.has(key);
  }
  // A series has the labels of its index in it, and not its values.
  if (container.kind === "frame" && container.form === "series") return undefined;
  const members = membersOf(env, container, at);
  if (isUnknown(members)) return undefined;
  const results = members.map((member) => equal(env, member, item, at));
  return results.includes(true) || (results.includes(undefined) ? undefined : false);
}

/** One comparison of a chain, as a value. */
export function comparison(env: Env, operator: CompareOperator, a: Value, b: Value, at: Place): Value {
  const usual = (): Value => {
    const elementwise = /^[=!<>]/.test(operator) ? frameOperator({ env, at }, operator, a, b) : undefined;
    const holds = elementwise ? undefined : compare(env, operator, a, b, at);
    return elementwise ?? (holds === undefined ? derivedPlain([a, b], at) : constant(holds));
  };
  return env.run.hooks?.operator?.({ env, at }, operator, [a, b], usual) ?? usual();
}

function compare(env: Env, operator: CompareOperator, a: Value, b: Value, at: Place): boolean | undefined {
  const not = (result: boolean | undefined): boolean | undefined => (result === undefined ? result : !result);
  switch (operator) {
    case "==":
      return equal(env, a, b, at);
    case "!=":
      return not(equal(env, a, b, at));
    case "is":
      return identical(a, b);
    case "is not":
      return not(identical(a, b));
    case "in":
      return contains(env, b, a, at);
    case "not in":
      return not(contains(env, b, a, at));
    default: {
      const sign = order(a, b);
      if (sign === undefined) return undefined;
      return sign === 0 ? operator.endsWith("=") : operator.startsWith("<") === sign < 0;
    }
  }
}
