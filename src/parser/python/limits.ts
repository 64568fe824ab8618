import { grouped } from "../../schema/text.js";

/** A file that is past one of these limits is not read at all. They keep its tree within a few hundred megabytes. */
export const parserLimits = { tokens: 1_000_000, "syntax errors": 5_000 } as const;

export class TooLarge extends Error {
  constructor(
    what: keyof typeof parserLimits,
    readonly offset: number,
  ) {
    super(`this has more than ${grouped(parserLimits[what])} ${what}, which is the limit`);
  }
}
