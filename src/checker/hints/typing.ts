/** Subscripting `typing` forms and generic classes. */
import type { Place } from "../../schema/source.js";
import { supports, type Target } from "../../schema/target.js";
import type { Env } from "../domain/context.js";
import { keyOf } from "../domain/keys.js";
import { derived, raises } from "../domain/unknown.js";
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

/** The forms that take a fixed number of arguments, of those that can be part of a hint that resolves. */
const arity = new Map([
  ["typing.List", 1],
  ["typing.Optional", 1],
  ["numpy.typing.NDArray", 1],
]);

const genericClass =
  /^(?:builtins\.(?:list|tuple|dict|set|frozenset|type)|numpy\.(?:ndarray|dtype)|collections\..*)$/;

export function isTypeLike(value: Value): boolean {
  return (
    isKnownClass(value) ||
    isNone(value) ||
    ["generic", "class", "frameHint", "seriesHint"].includes(value.kind)
  );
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
  if (isNone(value)) return { ...ref("types.NoneType"), at: value.at };
  const callable = ["ref", "generic", "class", "function", "frameHint", "seriesHint", "unknown"].includes(
    value.kind,
  );
  if (value.kind !== "tuple" && (callable || supports(target, "python311"))) return value;
  const isDtype = value.kind === "dtype" || value.kind === "extension";
  const message = isDtype ? "on koalas a `typing` form cannot hold a dtype instance" : "this is not a type";
  return raises(message, value.at ?? at, "unsupported-type");
}

export function subscriptType({ run }: Env, { name: origin, isClass }: Ref, index: Value, at: Place): Value {
  const given = index.kind === "tuple" ? index.items : [index];
  const generic = (args: readonly Value[], name = origin): Generic | Unknown =>
    given.length === (arity.get(origin) ?? given.length)
      ? { kind: "generic", origin: name, args }
      : raises(`\`${origin}\` takes one type`, at);
  if (genericClass.test(origin) || origin === "typing.Literal") return generic(given);
  if (!/^(?:numpy\.)?typing\./.test(origin)) {
    return isClass ? raises(`\`${origin}\` cannot be subscripted`, at) : derived([index], at);
  }
  const types = (origin === "typing.Annotated" ? given.slice(0, 1) : given).map((each) =>
    typeArgument(each, run.target, at),
  );
  if (origin === "typing.Optional") return generic([...types, ref("types.NoneType")], "typing.Union");
  return origin === "typing.Union" ? unionOf(types) : generic(types);
}
