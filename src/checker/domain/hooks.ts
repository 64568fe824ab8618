/**
 * How `check` takes part in evaluation. Each hook stands around one kind of operation, and `usual` gives what the
 * evaluator makes of it alone. Compiling a hint uses none.
 */
import type { Expression } from "../../parser/index.js";
import type { Operation } from "../relational/operands.js";
import type { CallSite, Site } from "./context.js";
import type { UdfCall } from "./spark-expression.js";
import type { Rows, Table, TableColumn } from "./table.js";
import type { Value } from "./values.js";

type Usual = () => Value;

export interface Hooks {
  call?(called: Value, call: CallSite, usual: Usual): Value;
  attribute?(site: Site, owner: Value, name: string, usual: Usual): Value;
  item?(site: Site, owner: Value, key: Value, usual: Usual): Value;
  /** Unary, binary and comparison operators. */
  operator?(site: Site, operator: string, operands: readonly Value[], usual: Usual): Value;
  /** An f-string, with the values of its fields and the text between them. */
  text?(site: Site, parts: readonly Value[], usual: Usual): Value;
  /** These two say whether they have made the assignment. */
  setItem?(site: Site, owner: Value, key: Value, value: Value): boolean;
  setAttribute?(site: Site, owner: Value, name: string, value: Value): boolean;
  /** Told when a frame resolves the call of a udf. `inputs` has the columns that the udf is given. */
  resolvesUdf?(udf: UdfCall, inputs: Table): void;
  /** Told of a loop over a value. */
  iterates?(site: Site, value: Value): void;
  /** Told of an unknown value whose truth is asked. */
  tests?(site: Site, value: Value): void;
  yields?(site: Site, form: Extract<Expression["kind"], "Yield" | "YieldFrom">, value: Value): void;
  /** These two make a column of a pandas series. */
  operate?(site: Site, rows: Rows, operation: Operation): TableColumn;
  cast?(site: Site, rows: Rows, column: TableColumn, to: Value): TableColumn;
}
