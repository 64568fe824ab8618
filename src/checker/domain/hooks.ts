/**
 * How `check` takes part in evaluation. Each hook stands around one kind of operation, and `usual` gives what the
 * evaluator makes of it alone. Compiling a hint uses none.
 */
import type { Expression } from "../../parser/index.js";
import type { Place } from "../../schema/source.js";
import type { CallSite, Site } from "./context.js";
import type { UdfCall } from "./spark-expression.js";
import type { Table } from "./table.js";
import type { Value } from "./values.js";

type Usual = () => Value;

/**
 * What a function does that could make its result depend on how Spark cuts the rows into batches. Each is the first
 * place where it happens.
 */
export interface Notes {
  /** It looks at other rows. */
  across?: Place;
  /** It does something with its rows that we do not model. */
  opaque?: Place;
  /** It can tell that a nullable integer is a float in some batches. */
  widened?: Place;
  /** It can tell `pd.NA` from NaN. */
  masked?: Place;
  /** It changes something outside itself. */
  writes?: Place;
  /** It asks a single value for what only a series has. */
  lacks?: Place;
}

export interface Hooks {
  call?(called: Value, call: CallSite, usual: Usual): Value;
  attribute?(site: Site, owner: Value, name: string, usual: Usual): Value;
  item?(site: Site, owner: Value, key: Value, usual: Usual): Value;
  /** Stands around unary, binary and comparison operators. */
  operator?(site: Site, operator: string, operands: readonly Value[], usual: Usual): Value;
  /** Stands around an f-string. `parts` has the values of its fields and the text between them. */
  text?(site: Site, parts: readonly Value[], usual: Usual): Value;
  /** Says whether it has made the assignment. */
  setAttribute?(site: Site, owner: Value, name: string, value: Value): boolean;
  /** Is called when a frame resolves the call of a udf. `inputs` has the columns that the udf is given. */
  resolvesUdf?(udf: UdfCall, inputs: Table): void;
  /** Is called when something iterates over a value. */
  iterates?(site: Site, value: Value): void;
  /** Is called when the truth of an unknown value is tested. */
  tests?(site: Site, value: Value): void;
  yields?(site: Site, form: Extract<Expression["kind"], "Yield" | "YieldFrom">, value: Value): void;
  /** The pandas model tells a dry run what it sees through `note` and `operands`. */
  note?(site: Site, what: keyof Notes): void;
  /** `samples` stand for the columns and values that an operation on a batch is given. */
  operands?(site: Site, operator: string, samples: readonly Value[]): void;
}
