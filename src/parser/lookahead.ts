/**
 * LL(1) lookahead for Chevrotain, worked out for each decision when it is first met. The built-in LL(k)
 * strategy works out all of them up front, which takes longer than compiling a hint does.
 * The first alternative that can start with the next token wins, if it has no gate or its gate is open.
 */
import {
  Alternation,
  type ILookaheadStrategy,
  type IOrAlt,
  type IProduction,
  type IToken,
  NonTerminal,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
  type Rule,
  Terminal,
} from "chevrotain";

interface Parser {
  LA_FAST(distance: number): IToken;
}

const decisions = {
  Alternation,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
};
type Decision = keyof typeof decisions;

function partsOf(production: IProduction): IProduction[] {
  return (production as { definition?: IProduction[] }).definition ?? [];
}

/** Adds the tokens that a sequence can start with, and says whether it can also be empty. */
function addFirst(sequence: IProduction[], found: Set<number>): boolean {
  return sequence.every((production) => {
    if (production instanceof Terminal) {
      const { tokenTypeIdx = 0, categoryMatches = [] } = production.terminalType;
      for (const index of [tokenTypeIdx, ...categoryMatches]) found.add(index);
      return false;
    }
    if (production instanceof Alternation) {
      return production.definition.map((each) => addFirst([each], found)).includes(true);
    }
    const optional = [Option, Repetition, RepetitionWithSeparator].some((type) => production instanceof type);
    return addFirst(partsOf(production), found) || optional;
  });
}

function find(within: IProduction, type: Decision, occurrence: number): IProduction | undefined {
  if (within instanceof decisions[type] && within.idx === occurrence) return within;
  if (within instanceof NonTerminal) return undefined;
  for (const part of partsOf(within)) {
    const found = find(part, type, occurrence);
    if (found) return found;
  }
  return undefined;
}

/** Works out which alternatives each token type can start. A decision to enter or skip has only alternative 0. */
function choices(rule: Rule, type: Decision, occurrence: number): (number[] | undefined)[] {
  const parts = partsOf(find(rule, type, occurrence) ?? rule);
  const table: (number[] | undefined)[] = [];
  for (const [choice, sequence] of (type === "Alternation" ? parts.map(partsOf) : [parts]).entries()) {
    const first = new Set<number>();
    addFirst(sequence, first);
    for (const index of first) (table[index] ??= []).push(choice);
  }
  return table;
}

export const lookaheadStrategy: ILookaheadStrategy = {
  validate: () => [],
  buildLookaheadForAlternation({ rule, prodOccurrence, hasPredicates }) {
    let table: ReturnType<typeof choices> | undefined;
    return function (this: Parser, alternatives?: IOrAlt<unknown>[]) {
      const open = (table ??= choices(rule, "Alternation", prodOccurrence))[this.LA_FAST(1).tokenTypeIdx];
      return hasPredicates ? open?.find((choice) => alternatives?.[choice]?.GATE?.() ?? true) : open?.[0];
    };
  },
  buildLookaheadForOptional({ rule, prodType, prodOccurrence }) {
    let table: ReturnType<typeof choices> | undefined;
    return function (this: Parser) {
      return (table ??= choices(rule, prodType, prodOccurrence))[this.LA_FAST(1).tokenTypeIdx] !== undefined;
    };
  },
};
