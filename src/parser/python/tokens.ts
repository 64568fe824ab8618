import type { IToken, TokenType } from "chevrotain";
import { addTokenType } from "../token-type.js";

export type { TokenType };

/** The scanner fills in `endOffset`, and unlike Chevrotain's lexer makes it exclusive. */
export interface Token extends IToken {
  endOffset: number;
}

export const vocabulary: TokenType[] = [];
export const keywords = new Map<string, TokenType>();
export const symbols = new Map<string, TokenType>();

function token(label: string, ...categories: TokenType[]): TokenType {
  return addTokenType(vocabulary, label, categories);
}

function spelled(table: Map<string, TokenType>, text: string, categories: TokenType[]): TokenType {
  const type = token(`\`${text}\``, ...categories);
  table.set(text, type);
  return type;
}

const keyword = (text: string, ...categories: TokenType[]): TokenType => spelled(keywords, text, categories);
const symbol = (text: string, ...categories: TokenType[]): TokenType => spelled(symbols, text, categories);

// Categories
export const ExpressionStart = token("an expression");
export const Augmented = token("an assignment");
export const Singleton = token("a constant");
export const Jump = token("a statement");
export const Declaration = token("a statement");
export const Dots = token("`.`");

export const Name = token("a name", ExpressionStart);
export const NumberLiteral = token("a number", ExpressionStart);
export const StringLiteral = token("a string", ExpressionStart);
export const Magic = token("a magic command", ExpressionStart);
export const Newline = token("the end of the line");
export const Indent = token("an indented block");
export const Dedent = token("the end of the block");
/** This stands for text that could not be scanned. No rule takes it, and its image is the error message. */
export const Unreadable = token("unreadable text");

// An f-string or t-string: InterpolationStart (Text | FieldStart ... FieldEnd)* InterpolationEnd
export const InterpolationStart = token("a string", ExpressionStart);
export const InterpolationEnd = token("the end of the string");
export const Text = token("text");
export const RawText = token("text");
export const FieldStart = token("`{`");
export const FieldEnd = token("`}`");
/** The `=` of `{x=}`. Its image is the text that Python echoes. */
export const FieldEcho = token("`=`");
export const FieldConversion = token("a conversion");
export const FieldSpec = token("`:`");

// Tokens that depend on their context, which is settled before the grammar sees them
export const Match = token("`match`");
export const Case = token("`case`");
export const Type = token("`type`");
export const ItemsStart = token("`(`");

keyword("and");
keyword("or");
export const Not = keyword("not", ExpressionStart);
export const In = keyword("in");
export const Is = keyword("is");
export const As = keyword("as");
export const Assert = keyword("assert");
export const Async = keyword("async");
export const Await = keyword("await", ExpressionStart);
export const Class = keyword("class");
export const Def = keyword("def");
export const Del = keyword("del");
export const Elif = keyword("elif");
export const Else = keyword("else");
export const Except = keyword("except");
export const Finally = keyword("finally");
export const For = keyword("for");
export const From = keyword("from");
export const If = keyword("if");
export const Import = keyword("import");
export const Lambda = keyword("lambda", ExpressionStart);
export const Raise = keyword("raise");
export const Return = keyword("return");
export const Try = keyword("try");
export const While = keyword("while");
export const With = keyword("with");
export const Yield = keyword("yield");
for (const text of ["None", "True", "False"]) keyword(text, Singleton, ExpressionStart);
for (const text of ["pass", "break", "continue"]) keyword(text, Jump);
for (const text of ["global", "nonlocal"]) keyword(text, Declaration);

export const LeftParen = symbol("(", ExpressionStart);
export const RightParen = symbol(")");
export const LeftBracket = symbol("[", ExpressionStart);
export const RightBracket = symbol("]");
export const LeftBrace = symbol("{", ExpressionStart);
export const RightBrace = symbol("}");
export const Comma = symbol(",");
export const Colon = symbol(":");
export const Semicolon = symbol(";");
export const Dot = symbol(".", Dots);
export const Ellipsis = symbol("...", Dots, ExpressionStart);
export const Equals = symbol("=");
export const Walrus = symbol(":=");
export const Arrow = symbol("->");
export const Plus = symbol("+", ExpressionStart);
export const Minus = symbol("-", ExpressionStart);
export const Star = symbol("*");
export const DoubleStar = symbol("**");
export const Slash = symbol("/");
export const At = symbol("@");
export const Bar = symbol("|");
export const Tilde = symbol("~", ExpressionStart);
for (const text of "// % << >> & ^ < <= > >= == !=".split(" ")) symbol(text);
for (const text of "+ - * / // % ** @ << >> & | ^".split(" ")) symbol(`${text}=`, Augmented);

const typesIn = (category: TokenType): ReadonlySet<TokenType> =>
  new Set(vocabulary.filter(({ CATEGORIES }) => CATEGORIES?.includes(category)));
export const expressionStarts = typesIn(ExpressionStart);
export const singletons = typesIn(Singleton);

export function makeToken(type: TokenType, image: string, start: number, end: number): Token {
  return { image, startOffset: start, endOffset: end, tokenType: type, tokenTypeIdx: type.tokenTypeIdx ?? 0 };
}

export function retag(target: Token, type: TokenType): void {
  target.tokenType = type;
  target.tokenTypeIdx = type.tokenTypeIdx ?? 0;
}

export function bracketStep({ tokenType }: IToken): number {
  if (tokenType === LeftParen || tokenType === LeftBracket || tokenType === LeftBrace) return 1;
  return tokenType === RightParen || tokenType === RightBracket || tokenType === RightBrace ? -1 : 0;
}
