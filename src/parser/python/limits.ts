import { grouped } from "../../schema/text.js";

/** Past one of these, nothing of a file is read. They keep its tree within a few hundred megabytes. */
export const parserLimits = { tokens: 1_000_000, "syntax errors": 5_000 } as const;

export class TooLarge extends Error {
  constructor(
    what: keyof typeof parserLimits,
    readonly offset: number,
  ) {
    super(`this has more than ${grouped(parserLimits[what])} ${what}, which is the limit`);
  }
}
