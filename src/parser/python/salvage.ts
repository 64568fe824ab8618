import { type IToken, tokenMatcher } from "chevrotain";
import type { Invalid, Name } from "./ast.js";
import { spanOf } from "./errors.js";
import * as T from "./tokens.js";

/** Works out which names a line uses and binds, although it does not parse. */
export function salvage(tokens: IToken[]): Pick<Invalid, "names" | "binds" | "defines"> {
  const names: Name[] = [];
  const binds: Name[] = [];
  let defines: Invalid["defines"] = null;
  // These bare names outside brackets become targets if an assignment follows.
  let candidates: Name[] = [];
  let depth = 0;
  let binding = false;
  let annotation = false;
  for (const [index, token] of tokens.entries()) {
    const type = token.tokenType;
    depth = Math.max(0, depth + T.bracketStep(token));
    if (type === T.Import || type === T.For || type === T.Del || type === T.As || type === T.Case) {
      binding = depth === 0;
    } else if (type === T.In || type === T.Colon) binding = false;
    if (depth === 0 && type === T.Colon) annotation = index === 1;
    if (depth === 0 && (type === T.Equals || tokenMatcher(token, T.Augmented))) {
      for (const name of candidates) binds.push(name);
      candidates = [];
    }
    const before = tokens[index - 1]?.tokenType;
    const after = tokens[index + 1]?.tokenType;
    if (type !== T.Name || before === T.Dot) continue;
    const name: Name = { kind: "Name", id: token.image, ...spanOf(token) };
    names.push(name);
    if (before === T.Def || before === T.Class) {
      defines ??= { keyword: before === T.Def ? "def" : "class", name };
    }
    if (binding || after === T.Walrus || (after === T.Equals && depth === 0 && !annotation)) binds.push(name);
    else if (depth === 0 && !annotation && after !== T.Dot && after !== T.LeftBracket) candidates.push(name);
  }
  return { names, binds: defines ? [defines.name] : binds, defines };
}
