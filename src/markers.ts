/** Declares the calls that the transformer and the bundler plugins replace, and the types that `schemaOf` knows. */
import { compileHint } from "./checker/driver/compile-hint.js";
import { renderDiagnostic } from "./emit/code-frame.js";
import { schemaText } from "./emit/schema-text.js";
import type { Schema } from "./schema/schema-text.js";

/**
 * The schema of a hint, such as `DataFrame["id": int]`. A build replaces the call with its result. Otherwise the
 * hint is compiled when the call runs, for `spark-4`, and a bad one throws.
 */
export function hint(text: string): Schema {
  if (typeof text !== "string") throw new TypeError(`hint() takes the text of a hint, not ${typeof text}`);
  const { schema, target, diagnostics } = compileHint(text);
  if (schema !== null) return schemaText(schema, target);
  const rendered = diagnostics.map((each) => renderDiagnostic(each, false));
  throw new Error(rendered.join("").trimEnd());
}

/** The schema of a TypeScript type. A build replaces the call with its result, and without one it throws. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- the build reads it
export function schemaOf<T>(): Schema {
  throw new Error(
    [
      "schemaOf<T>() was not replaced at build time, and types do not exist at run time. Set up one of these:",
      '  - a bundler, or Vitest: add the plugin from "hint2schema/vite", "/rollup", "/esbuild" or "/webpack";',
      '  - tsc: build with ts-patch, and add { "transform": "hint2schema/transformer" } to "plugins" in tsconfig.json.',
      "A plugin sees the call only in a module that imports schemaOf from this package directly.",
      "See docs/build.md in the hint2schema package.",
    ].join("\n"),
  );
}

/**
 * Tells `schemaOf` a Spark type by its DDL, as in `SparkType<"INTERVAL DAY", string>`. To the rest of a program it
 * is just a `Value`.
 */
export type SparkType<Ddl extends string, Value> = Value extends null | undefined
  ? Value
  : (unknown extends Value ? string | number | boolean | unknown[] | Record<string, unknown> : Value) & {
      readonly __sparkType?: Ddl;
    };

export type TinyInt = SparkType<"TINYINT", number>;
export type SmallInt = SparkType<"SMALLINT", number>;
export type Int = SparkType<"INT", number>;
/** A `BIGINT` that is held as a number. A `bigint` needs no marker. */
export type Long = SparkType<"BIGINT", number>;
export type Float = SparkType<"FLOAT", number>;
export type Decimal<Precision extends number, Scale extends number, Value = number> = SparkType<
  `DECIMAL(${Precision},${Scale})`,
  Value
>;
export type DateOnly<Value = Date> = SparkType<"DATE", Value>;
export type Timestamp<Value = Date> = SparkType<"TIMESTAMP", Value>;
export type TimestampNtz<Value = Date> = SparkType<"TIMESTAMP_NTZ", Value>;
