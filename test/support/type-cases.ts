/** TypeScript types, and the DDL that the manual gives for each. A live test has Spark read each and write it back. */
export const declarations = {
  "main.ts": `import { schemaOf } from "hint2schema";
import type { DateOnly, Decimal, Float, Int, Long, SmallInt, SparkType, Timestamp, TimestampNtz, TinyInt } from "hint2schema";
import type { Address, Page, User } from "./models";
enum Colour { Red = "red", Blue = "blue" }
enum Level { Low, High }
declare const brand: unique symbol;
class Account { id = 1n; note?: string; private secret = ""; #hidden = 1; static count = 0; close() {} get label() { return ""; } }
interface Tags extends Array<string> {}
interface Bytes extends Uint8Array { toHex(): string }
class Counts extends Map<string, Int> {}
interface Admin extends User { level: Int }
const sample = { b: "x", a: [1] };
`,
  "models.ts": `export interface Address { city: string; zip?: string }
export interface User { id: bigint; name: string | null; address?: Address }
export interface Page<T> { items: T[]; next?: string }`,
};

const address = "STRUCT<city: STRING NOT NULL, zip: STRING>";

export const typeCases = [
  ["{ id: bigint; tags?: string[] }", "id BIGINT NOT NULL,tags ARRAY<STRING>"],
  [
    "{ a: string; b: number; c: boolean; d: Date; e: Uint8Array }",
    "a STRING NOT NULL,b DOUBLE NOT NULL,c BOOLEAN NOT NULL,d TIMESTAMP NOT NULL,e BINARY NOT NULL",
  ],
  ["{ a?: boolean; b: string | null; c: number | undefined; d: null }", "a BOOLEAN,b STRING,c DOUBLE,d VOID"],
  [
    '{ a?: "x" | "y"; b?: 1 | 2; c?: 1n; d?: true; e?: `id-${number}`; f?: Colour; g?: Level }',
    "a STRING,b DOUBLE,c BIGINT,d BOOLEAN,e STRING,f STRING,g DOUBLE",
  ],
  [
    "{ a?: readonly string[]; b?: Array<number[]>; c?: [number, number]; d?: Tags; e?: Bytes }",
    "a ARRAY<STRING>,b ARRAY<ARRAY<DOUBLE>>,c ARRAY<DOUBLE>,d ARRAY<STRING>,e BINARY",
  ],
  [
    "{ a?: Record<string, bigint>; b?: { [key: number]: string }; c?: ReadonlyMap<Date, Address>; d?: Counts; e?: Record<Int, string> }",
    `a MAP<STRING, BIGINT>,b MAP<DOUBLE, STRING>,c MAP<TIMESTAMP, ${address}>,d MAP<STRING, INT>,e MAP<INT, STRING>`,
  ],
  ["User", `id BIGINT NOT NULL,name STRING,address ${address}`],
  ["Admin", `level INT NOT NULL,id BIGINT NOT NULL,name STRING,address ${address}`],
  [
    "Page<Page<Address>>",
    `items ARRAY<STRUCT<items: ARRAY<${address}> NOT NULL, next: STRING>> NOT NULL,next STRING`,
  ],
  ["{ home?: Address; work?: Address }", `home ${address},work ${address}`],
  ["Partial<Address>", "city STRING,zip STRING"],
  ["Required<Readonly<Address>>", "city STRING NOT NULL,zip STRING NOT NULL"],
  ['Pick<User, "name" | "id">', "id BIGINT NOT NULL,name STRING"],
  [
    'Omit<Admin, "address"> & { extra?: Float }',
    "level INT NOT NULL,id BIGINT NOT NULL,name STRING,extra FLOAT",
  ],
  ['Partial<Record<"min" | "max", number>>', "min DOUBLE,max DOUBLE"],
  ["Partial<Record<Colour, number>>", "red DOUBLE,blue DOUBLE"],
  ["{ [K in keyof Address as `old_${K}`]: Address[K] }", "old_city STRING NOT NULL,old_zip STRING"],
  ['{ kind: "a"; n?: number } | { kind: "b"; n?: number }', "kind STRING NOT NULL,n DOUBLE"],
  [
    "{ a?: Readonly<Date>; b?: string & { __brand: 1 }; c?: Address & { [brand]: 1 } }",
    `a TIMESTAMP,b STRING,c ${address}`,
  ],
  ["Account", "id BIGINT NOT NULL,note STRING"],
  ["typeof sample", "b STRING NOT NULL,a ARRAY<DOUBLE> NOT NULL"],
  [
    "{ a?: TinyInt; b?: SmallInt; c: Int | null; d?: Long; e?: Decimal<10, 2>; f?: Decimal<38, 18, string>[] }",
    "a TINYINT,b SMALLINT,c INT,d BIGINT,e DECIMAL(10,2),f ARRAY<DECIMAL(38,18)>",
  ],
  [
    "{ a?: DateOnly; b: DateOnly<string | null>; c?: Timestamp<string>; d?: TimestampNtz }",
    "a DATE,b DATE,c TIMESTAMP,d TIMESTAMP_NTZ",
  ],
  [
    '{ a?: SparkType<"interval day", string>; b?: SparkType<"VARIANT", unknown>; c?: SparkType<"int", 1 | 2> }',
    "a INTERVAL DAY,b VARIANT,c INT",
  ],
  [
    '{ "unit price"?: number; "a`b"?: string; __proto__?: string; 1?: string; __x?: string; "__@x"?: string }',
    "`unit price` DOUBLE,`a``b` STRING,__proto__ STRING,`1` STRING,__x STRING,`__@x` STRING",
  ],
  ["Address[]", `ARRAY<${address}>`],
  ["Int | null", "INT"],
];
