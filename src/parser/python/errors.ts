import { type IParserErrorMessageProvider, isRecognitionException, type IToken } from "chevrotain";
import type { Span } from "../../schema/source.js";
import type { ParseError } from "./ast.js";
import { TooLarge } from "./limits.js";
import * as T from "./tokens.js";

/** This is thrown for text that fits the grammar and that Python refuses all the same. */
class InvalidSyntax extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}

export function refuse(message: string, { start, end }: Span): never {
  throw new InvalidSyntax(message, { start, end });
}

export function spanOf(token: IToken): Span {
  return { start: token.startOffset, end: token.endOffset ?? token.startOffset };
}

function describe({ tokenType, image }: IToken): string {
  const short = tokenType === T.Name || tokenType === T.NumberLiteral;
  return short && image.length <= 30 ? `\`${image}\`` : (tokenType.LABEL ?? "the end of the file");
}

function unexpected(actual: IToken | undefined, expected = "an expression"): string {
  return `expected ${expected}, found ${actual ? describe(actual) : "nothing"}`;
}

const expectedByRule: Record<string, string> = {
  line: "a statement",
  smallStatement: "a statement",
  block: "a statement",
  definition: "`def` or `class`",
  asyncStatement: "`def`, `for` or `with`",
  closedPattern: "a pattern",
  importFrom: "a name to import",
  matchStatement: "`case`",
};

/** The expression reader throws this where a Chevrotain rule would throw a recognition error. */
export class Unexpected extends Error {
  constructor(
    readonly token: IToken,
    expected?: string,
  ) {
    super(unexpected(token, expected));
  }
}

export const errorMessageProvider: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected, actual }) => unexpected(actual, expected.LABEL),
  buildNotAllInputParsedMessage: ({ firstRedundant }) => unexpected(firstRedundant, "the end"),
  buildNoViableAltMessage: ({ actual, ruleName }) =>
    actual[0]?.tokenType === T.Indent
      ? "unexpected indentation"
      : unexpected(actual[0], expectedByRule[ruleName]),
  buildEarlyExitMessage: ({ actual, ruleName }) => unexpected(actual[0], expectedByRule[ruleName]),
};

/** Turns a limit that stopped the whole parse into an error, and throws anything else again. */
export function toLimitError(thrown: unknown): ParseError {
  if (!(thrown instanceof TooLarge)) throw thrown;
  return { message: thrown.message, start: thrown.offset, end: thrown.offset, isLimit: true };
}

/**
 * Words what a rule threw. `line` holds the tokens of the line that failed: a fault that the scanner found
 * there says more than the grammar can, and is usually the cause.
 */
export function toParseError(thrown: unknown, line: readonly IToken[]): ParseError {
  if (thrown instanceof TooLarge) throw thrown;
  const unreadable = line.find((token) => token.tokenType === T.Unreadable);
  if (unreadable) return { message: unreadable.image, ...spanOf(unreadable) };
  if (thrown instanceof InvalidSyntax) return { message: thrown.message, ...thrown.span };
  const fallback = line[0] ? spanOf(line[0]) : { start: 0, end: 0 };
  if (thrown instanceof RangeError) return { message: "this expression is nested too deeply", ...fallback };
  if (!(thrown instanceof Error) || !(thrown instanceof Unexpected || isRecognitionException(thrown))) {
    throw thrown;
  }
  const [first, second] = line;
  if (first && second && /^(?:print|exec)$/.test(first.image) && /^["'\w]/.test(second.image)) {
    return { message: `\`${first.image}\` without parentheses is Python 2`, ...spanOf(second) };
  }
  const { token, previousToken } = thrown as Error & { token: IToken; previousToken?: IToken };
  const placed = [token, previousToken].find((each) => each && !Number.isNaN(each.startOffset));
  return { message: thrown.message, ...(placed ? spanOf(placed) : fallback) };
}
