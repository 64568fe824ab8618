/** What the next few tokens suggest. The grammar's gates ask these to tell a keyword from a name. */
import { End, isName, Numeral, Text, type Token } from "./tokens.js";

export type Test = (token: Token) => boolean;

/** Makes a test for any of these words and symbols. */
export function among(list: string): Test {
  let words: Set<string> | undefined;
  return ({ word }) => (words ??= new Set(list.split(/\s+/))).has(word);
}

export const anything: Test = () => true;
export const isText: Test = ({ tokenType }) => tokenType === Text;
export const isNumber: Test = ({ tokenType }) => tokenType === Numeral;
export const isOpen: Test = ({ word }) => word === "(";
export const startsRelation: Test = (token) => isName(token) || isOpen(token);

const isPrefix = among("( * + - ~ ! ? :");
export const startsExpression: Test = (token) =>
  isName(token) || isNumber(token) || isText(token) || isPrefix(token);

const isBy: Test = ({ word }) => word === "BY";
const continuesJoin = among("JOIN OUTER INNER LEFT RIGHT FULL SEMI ANTI");
const continuesSetOperation = among("ALL DISTINCT SELECT FROM VALUES TABLE (");
const never: Test = () => false;

/** The keywords that can come where an alias can, each with a test of the token that it needs next. */
const clauses: Record<string, Test | undefined> = {
  FROM: startsRelation,
  WHERE: startsExpression,
  HAVING: startsExpression,
  QUALIFY: startsExpression,
  LIMIT: startsExpression,
  OFFSET: startsExpression,
  ON: startsExpression,
  GROUP: isBy,
  ORDER: isBy,
  SORT: isBy,
  CLUSTER: isBy,
  DISTRIBUTE: isBy,
  WINDOW: (name) => name.next.word === "AS",
  LATERAL: ({ word }) => word === "VIEW",
  UNION: continuesSetOperation,
  EXCEPT: continuesSetOperation,
  MINUS: continuesSetOperation,
  INTERSECT: continuesSetOperation,
  JOIN: startsRelation,
  NATURAL: continuesJoin,
  INNER: continuesJoin,
  CROSS: continuesJoin,
  LEFT: continuesJoin,
  RIGHT: continuesJoin,
  FULL: continuesJoin,
  SEMI: continuesJoin,
  ANTI: continuesJoin,
  USING: isOpen,
  PIVOT: isOpen,
  UNPIVOT: among("( INCLUDE EXCLUDE"),
  FOR: startsRelation,
  // These seldom come after an alias, and often after a keyword, as in `UNION SELECT`.
  SELECT: never,
  INSERT: never,
  AS: never,
};

export const mayStartClause: Test = ({ word }) => clauses[word] !== undefined;

const isCloser = among(", ) ; |> |");
/** Says whether an item of a list, or a table with its alias, could end before this token. */
export const endsItem: Test = (token) =>
  token.tokenType === End || isCloser(token) || clauses[token.word]?.(token.next) === true;

/** These are the only keywords that cannot be the alias of a table. */
export const joinsTables = among(
  "ANTI CROSS EXCEPT FULL INNER INTERSECT JOIN LATERAL LEFT MINUS NATURAL ON RIGHT SEMI UNION USING",
);

/** Says whether this is the bracket of `(a, b)`. */
export function opensNames(open: Token): boolean {
  let before = open;
  while (before.word === (before === open ? "(" : ",") && isName(before.next)) before = before.next.next;
  return before !== open && before.word === ")";
}

/** Returns the words and symbols that stand directly inside a bracket, and not in a further one. */
export function wordsInside(open: Token): string[] {
  const words: string[] = [];
  if (!isOpen(open)) return words;
  for (let token = open.next; token.word !== ")" && token.tokenType !== End; token = token.after) {
    words.push(token.word);
  }
  return words;
}

const queryKeywords: Record<string, Test | undefined> = {
  SELECT: (token) => startsExpression(token) || token.word === "/*+",
  WITH: isName,
  FROM: startsRelation,
  TABLE: isName,
  VALUES: startsExpression,
};
const continuesQuery = among(
  ") |> UNION EXCEPT MINUS INTERSECT ORDER SORT CLUSTER DISTRIBUTE WINDOW LIMIT OFFSET",
);

/** Says whether a query starts here, as it does in `(SELECT a) LIMIT 1` and does not in `(SELECT a) + 1`. */
export function startsQuery(first: Token): boolean {
  let token = first;
  while (isOpen(token) && continuesQuery(token.after)) token = token.next;
  return queryKeywords[token.word]?.(token.next) === true;
}

export const opensQuery: Test = (open) => isOpen(open) && startsQuery(open.next);

const continuesName = among("( + - *");

/** Says whether a query in brackets could also be a list of expressions, whose first starts with a name like `select`. */
export const mayBeList: Test = (open) => continuesName(open.next.next) && !wordsInside(open).includes("FROM");
