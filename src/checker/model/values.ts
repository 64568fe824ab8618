/** What an expression can evaluate to. */
import type { FunctionDef, Lambda, Literal } from "../../parser/index.js";
import type { Problem } from "../../schema/diagnostics.js";
import type { Place } from "../../schema/source.js";
import type { Cell, Watcher } from "./heap.js";
import type { Scope } from "./scope.js";

/** `at` is where the value was last mentioned, which is where a diagnostic about it points. */
type Kind<Name extends string, Fields> = { kind: Name; at?: Place } & Fields;

export type Constant = Kind<"constant", { value: Literal }>;
export type Tuple = Kind<"tuple", { items: readonly Value[] }>;
export type Slice = Kind<"slice", { start: Value; stop: Value; step: Value }>;
export type Range = Kind<"range", { start: bigint; stop: bigint; step: bigint }>;
export type List = Kind<"list", { cell: Cell<Value[]> }>;

/** Keys and values, by a text that is equal for keys that Python finds equal. A set's values are its keys. */
export type Entries = Map<string, readonly [Value, Value]>;
export type Dict = Kind<"dict", { cell: Cell<Entries> }>;
export type SetValue = Kind<"set", { cell: Cell<Entries> }>;
export type View = Kind<"view", { of: Dict; part: "keys" | "values" | "items" }>;

/** A zip, generator or the like: computed when it is first read. Its cell is lost from then on. */
export type Iterator = Kind<
  "iterator",
  {
    name: string;
    cell: Cell<"fresh">;
    sources: readonly Value[];
    produce(): readonly Value[] | Unknown;
    /** Set for `itertools.repeat(value)`, which has no end. */
    repeats?: Value;
  }
>;

/** Anything that belongs to Python or to a library, by its canonical dotted name. */
export type Ref = Kind<"ref", { name: string; removed?: RemovedAlias }>;
export interface RemovedAlias {
  name: string;
  replacement: string;
  at: Place;
}

/** A subscripted class or `typing` form, such as `List[int]`. */
export type Generic = Kind<"generic", { origin: string; args: readonly Value[] }>;
/** A string inside a `typing` form. */
export type ForwardRef = Kind<"forward", { text: string }>;

export type NumpyDtype = Kind<
  "dtype",
  {
    /** The name of its scalar class in NumPy. */
    scalar: string;
    /** A string length, time unit or foreign byte order: what keeps it from equalling the plain dtype. */
    detail: string;
    removed?: RemovedAlias;
  }
>;
/** An instance of a pandas extension dtype, by the name of its class. */
export type ExtensionDtype = Kind<"extension", { name: string }>;

export interface Column {
  label: Value | null;
  type: Value;
}
/** What subscripting a DataFrame class gives. `problems` holds the faults of the form itself. */
export type FrameHint = Kind<"frameHint", { index: Column[]; columns: Column[]; problems: Problem[] }>;
export type SeriesHint = Kind<"seriesHint", { element: Value }>;

export interface Annotations {
  /** The values of the parameters' annotations, as far as they have been evaluated. */
  parameters: Map<string, Value>;
  /** Set if some of them are text. Evaluates them as Spark does when it is given the function. */
  deferred?: () => void;
}

/** One execution of a `def` or `lambda`. */
export interface Closure {
  node: FunctionDef | Lambda;
  scope: Scope;
  defaults: Map<string, Value>;
  born: number;
  /** The task that runs its body for unknown arguments. */
  task: Watcher;
  /** Whether code that we cannot read may call it. */
  escaped: boolean;
  annotations?: Annotations;
  owner?: ClassValue;
  role?: "staticmethod" | "classmethod" | "property";
}
export type FunctionValue = Kind<"function", { closure: Closure; self?: Value }>;
/** A method of a string, list, dict or set, not yet called. */
export type Method = Kind<"method", { receiver: Value; name: string }>;

export type ClassValue = Kind<
  "class",
  {
    name: string;
    scope: Scope;
    bases: readonly Value[];
    /** `opaque` where a base class or metaclass that we cannot read may have rewritten its attributes. */
    style: "plain" | "enum" | "opaque";
  }
>;
/** An object of a user's class. Only an enum member has fields that we know. */
export type Instance = Kind<"instance", { of: ClassValue; fields?: ReadonlyMap<string, Value> }>;
export type ModuleValue = Kind<"module", { scope: Scope }>;

export interface Cause extends Problem {
  /** The path of an unread module of the user's. Reading it may settle the matter. */
  needs?: string;
}

/** Also stands for an expression that raises, so that evaluation goes on and finds the other errors. */
export type Unknown = Kind<
  "unknown",
  {
    cause: Cause;
    /** The objects that it may be or contain. Changing it may change them. */
    holds: readonly Value[];
    /** Set if a known library made it: its methods leave their arguments alone, and it swallows no exception. */
    inert?: boolean;
    /** Set if it is certainly a pandas-on-Spark frame, series or grouping. */
    distributed?: boolean;
  }
>;

export type Value =
  | Constant
  | Kind<"bytes", { latin1: string }>
  | Tuple
  | Slice
  | Range
  | List
  | Dict
  | SetValue
  | View
  | Iterator
  | Ref
  | Generic
  | ForwardRef
  | NumpyDtype
  | ExtensionDtype
  | FrameHint
  | SeriesHint
  | FunctionValue
  | Method
  | ClassValue
  | Instance
  | ModuleValue
  | Unknown;

export function constant(value: Literal): Constant {
  return { kind: "constant", value };
}

export const none = constant(null);

export function integer(value: number): Constant {
  return constant(BigInt(value));
}

export function tuple(items: readonly Value[]): Tuple {
  return { kind: "tuple", items };
}

export function ref(name: string): Ref {
  return { kind: "ref", name };
}

export function isNone(value: Value): boolean {
  return value.kind === "constant" && value.value === null;
}

export function isRef(value: Value, name: string): boolean {
  return value.kind === "ref" && value.name === name;
}

export function isUnknown(result: unknown): result is Unknown {
  return typeof result === "object" && (result as Value | null)?.kind === "unknown";
}

export function asString(value: Value | undefined): string | undefined {
  return value?.kind === "constant" && typeof value.value === "string" ? value.value : undefined;
}

/** An int, or a bool as the int that it is. */
export function asInteger(value: Value | undefined): bigint | undefined {
  if (value?.kind !== "constant") return undefined;
  return typeof value.value === "bigint" || typeof value.value === "boolean"
    ? BigInt(value.value)
    : undefined;
}

export function asNumber(value: Value | undefined): bigint | number | undefined {
  return value?.kind === "constant" && typeof value.value === "number" ? value.value : asInteger(value);
}
