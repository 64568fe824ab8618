/** The options that say what source cannot, as the library's callers write them. */
import { parseAnySchema } from "../../parser/index.js";
import type { DeclaredFrame } from "../../schema/declared-frame.js";
import { settingFault } from "../../schema/settings.js";
import { Source } from "../../schema/source.js";
import { defaultTarget } from "../../schema/target.js";
import { isStruct, type StructType } from "../../schema/types.js";
import type { Given } from "../domain/context.js";

export interface GivenOptions {
  /** What frames hold where source cannot tell, by the name of their variable: a struct, DDL or JSON. */
  frames?: Record<string, StructType | string>;
  /** Spark's settings when the program starts. */
  conf?: Record<string, string | boolean>;
}

/** Whether a key is a variable's name, perhaps with the line at which it stops being known. */
export function isFrameKey(key: string): boolean {
  return /^[\p{XID_Start}_]\p{XID_Continue}*(?:@[1-9]\d*(?::[1-9]\d*)?)?$/u.test(key);
}

/** Checks and converts the options, and throws if one is wrong. */
export function givenBy({ frames = {}, conf = {} }: GivenOptions): Given {
  const declared = Object.entries(frames).map(([name, given]): [string, DeclaredFrame] => {
    const text = typeof given === "string" ? given : JSON.stringify(given);
    const read = parseAnySchema(new Source(name, text), { target: defaultTarget });
    if (isFrameKey(name) && "type" in read && isStruct(read.type)) return [name, { schema: read.type }];
    const fault = "problem" in read ? read.problem.message : "expected the name of a variable, and columns";
    throw new TypeError(`The frame ${JSON.stringify(name)} cannot be used: ${fault}`);
  });
  const settings = Object.entries(conf).map(([key, value]): [string, string] => {
    const fault = settingFault(key, String(value));
    if (fault) throw new TypeError(fault);
    return [key, String(value)];
  });
  return { frames: () => new Map(declared), conf: new Map(settings) };
}
