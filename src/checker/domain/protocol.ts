/** The object protocol: how the evaluator asks a value what Python's operations do to it. */
import type { Problem } from "../../schema/diagnostics.js";
import type { Place } from "../../schema/source.js";
import type { CallSite, Run, Site } from "./context.js";
import type { Pairs, Unknown, Value } from "./values.js";

/**
 * The model of one kind of object. Each member answers one operation, and gives undefined (or false) to leave it to
 * the next model, and in the end to the evaluator's own default.
 */
export interface ObjectModel<T = Value> {
  attribute?(site: Site, owner: T, name: string): Value | undefined;
  /** `ownerAt` is the place of the expression before the brackets. */
  item?(site: Site, owner: T, key: Value, ownerAt: Place): Value | undefined;
  call?(called: T, call: CallSite): Value | undefined;
  /** The object is one of the operands. A unary operator has no `right`. */
  operator?(site: Site, operator: string, left: Value, right?: Value): Value | undefined;
  /** What a `for` loop visits. */
  iterate?(site: Site, owner: T): readonly Value[] | Unknown | undefined;

  // The rest are the forms of those five that assign, and what the builtins ask.

  /** `setAttribute` and `setItem` delete when the value is null. They say whether they have made the change. */
  setAttribute?(site: Site, owner: T, name: string, value: Value | null): boolean;
  setItem?(site: Site, owner: T, key: Value, value: Value | null): boolean;
  method?(receiver: T, name: string, call: CallSite): Value | undefined;
  /** Answers `target += operand`. With `isPart`, the target is an attribute or an item, and is assigned back. */
  augment?(site: Site, target: T, operator: string, operand: Value, isPart: boolean): Value | undefined;
  /** Whether a loop goes on with the items that it started with when the object changes. */
  iteratesOverCopy?(owner: T): boolean;
  /** What `in` searches, if that is not what a loop visits. */
  members?(site: Site, owner: T): readonly Value[] | Unknown | undefined;
  /** The keys and values that `dict(owner)` holds. */
  pairs?(site: Site, owner: T): Pairs | Unknown | undefined;
  length?(site: Site, owner: T): number | undefined;
  /** Answers `bool(owner)`. */
  truth?(owner: T): boolean | undefined;
  /** Answers `==`, of which the object is one side. */
  equals?(site: Site, left: Value, right: Value): boolean | undefined;
  /** Answers `str(owner)`. */
  text?(owner: T): string | undefined;
  isInstance?(owner: T, classes: readonly Value[]): boolean | undefined;
  deepCopy?(owner: T, call: CallSite): Value | undefined;
  /** What is known of a parameter that is annotated with this class. `value` is the unknown that it has otherwise. */
  annotates?(annotation: T, value: Unknown): Value | undefined;
  /** Is called when the object reaches code that we cannot read. */
  escapes?(run: Run, cause: Problem): void;
}

/** A model of a function. It gives undefined for arguments that it does not cover. */
export type Model = (call: CallSite) => Value | undefined;

/** Asks each of a value's models in turn, and gives the first answer. */
export function ask<Answer>(
  { registry }: Run,
  value: Value,
  question: (model: ObjectModel) => Answer | undefined,
): Answer | undefined {
  for (const model of registry.modelsOf(value)) {
    const answer = question(model);
    if (answer !== undefined) return answer;
  }
  return undefined;
}
