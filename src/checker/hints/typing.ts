/** Subscripting `typing` forms and generic classes. */
import type { Place } from "../../schema/source.js";
import { supports, type Target } from "../../schema/target.js";
import type { Env } from "../domain/context.js";
import { keyOf } from "../domain/keys.js";
import { unknownFrom, raises } from "../domain/unknown.js";
import {
  asString,
  type Generic,
  isKnownClass,
  isNone,
  type Ref,
  ref,
  type Unknown,
  type Value,
} from "../domain/values.js";
import { words } from "../domain/words.js";

/** Of the forms that can be part of a hint that resolves, these take exactly one argument. */
const takesOneType = words("typing.List typing.Optional numpy.typing.NDArray");

const genericClass =
  /^(?:builtins\.(?:list|tuple|dict|set|frozenset|type)|numpy\.(?:ndarray|dtype)|collections\..*)$/;

const typeKinds = words("generic class frameHint seriesHint");

export function isTypeLike(value: Value): boolean {
  return isKnownClass(value) || isNone(value) || typeKinds.has(value.kind);
}

/** `typing` turns a written None into its class. */
export function noneType({ at }: Value): Value {
  return { ...ref("types.NoneType"), at };
}

export function unionOf(members: readonly Value[]): Value {
  const [first] = members;
  const key = first && keyOf(first);
  const single =
    first && (members.length === 1 || (key !== undefined && members.every((each) => keyOf(each) === key)));
  return single ? first : { kind: "generic", origin: "typing.Union", args: members };
}

/** What `typing` makes of one argument. Before Python 3.11 it refuses all that cannot be called. */
export function typeArgument(value: Value, target: Target, at: Place): Value {
  const text = asString(value);
  if (text !== undefined) return { kind: "forward", text, at: value.at };
  if (isNone(value)) return noneType(value);
  const callable = typeKinds.has(value.kind) || ["ref", "function", "unknown"].includes(value.kind);
  if (value.kind !== "tuple" && (callable || supports(target, "python311"))) return value;
  const isDtype = value.kind === "dtype" || value.kind === "extension";
  const message = isDtype ? "on koalas a `typing` form cannot hold a dtype instance" : "this is not a type";
  return raises(message, value.at ?? at, "unsupported-type");
}

export function subscriptType({ run }: Env, { name: origin, isClass }: Ref, index: Value, at: Place): Value {
  const given = index.kind === "tuple" ? index.items : [index];
  const generic = (args: readonly Value[], name = origin): Generic | Unknown =>
    given.length === 1 || !takesOneType.has(origin)
      ? { kind: "generic", origin: name, args }
      : raises(`\`${origin}\` takes one type`, at);
  if (genericClass.test(origin) || origin === "typing.Literal") return generic(given);
  if (!/^(?:numpy\.)?typing\./.test(origin)) {
    return isClass ? raises(`\`${origin}\` cannot be subscripted`, at) : unknownFrom([index], at);
  }
  const checked = origin === "typing.Annotated" ? given.slice(0, 1) : given;
  const types = checked.map((each) => typeArgument(each, run.target, at));
  if (origin === "typing.Optional") return generic([...types, ref("types.NoneType")], "typing.Union");
  return origin === "typing.Union" ? unionOf(types) : generic(types);
}
