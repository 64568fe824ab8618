/** A row of a method table, or of the table of functions, and helpers for the arguments that many rows read. */
import type { CallSite } from "../../domain/context.js";
import { giveUp, type Method, integerOf } from "../../domain/modelling.js";
import { asString, type Value } from "../../domain/values.js";
import { words } from "../../domain/words.js";

export type FunctionModel = (call: CallSite) => Value;

/** All that is known of one method or function. */
export interface Row<Model = Method> {
  model: Model;
  /** Whether the model also holds for pandas-on-Spark. */
  onSpark?: true;
}

export type MethodTable<Model = Method> = Record<string, Row<Model>>;

/** Makes the rows of several names that are modelled alike. */
export function rowsFor<M>(names: string, row: (name: string) => Row<M>, prefix = ""): MethodTable<M> {
  return Object.fromEntries([...words(names)].map((name) => [prefix + name, row(name)]));
}

export function isColumnAxis(axis: Value | undefined): boolean {
  const name = axis ? (asString(axis) ?? String(integerOf(axis))) : "0";
  return name === "1" || name === "columns" ? true : name === "0" || name === "index" ? false : giveUp();
}

export function isAlongRows({ args, keywords }: CallSite, position = 0): boolean {
  return isColumnAxis(args[position] ?? keywords.get("axis"));
}

/** Returns the same call with these positional arguments, and no keywords. */
export function withOnly(call: CallSite, ...args: Value[]): CallSite {
  return { ...call, args, keywords: new Map() };
}

export function keywordsExcept({ keywords }: CallSite, names: RegExp): CallSite["keywords"] {
  return new Map([...keywords].filter(([name]) => !names.test(name)));
}
