import fc from "fast-check";

/** Seeded and quick, unless FUZZ_SECONDS gives each property that long with a new seed. */
export function budget(numRuns: number) {
  const seconds = Number(process.env.FUZZ_SECONDS);
  return seconds ? { numRuns: Infinity, interruptAfterTimeLimit: 1000 * seconds } : { seed: 1, numRuns };
}

export const tokensOf = (text) => text.match(/\w+|\s|[^\w\s]/gu) ?? [];
export const vocabularyOf = (samples) => [...new Set(samples.flatMap(tokensOf))];

/** A sample with a few tokens removed, replaced or added. Most are no longer valid, and some still are. */
export function mutationsOf(samples: string[], vocabulary = vocabularyOf(samples), maxLength = 2) {
  const token = fc.nat(vocabulary.length - 1).map((at) => vocabulary[at]);
  const edit = fc.tuple(fc.nat(), fc.nat(1), fc.option(token, { freq: 3 }));
  return fc
    .noBias(fc.tuple(fc.nat(samples.length - 1), fc.array(edit, { minLength: 1, maxLength })))
    .map(([sample, edits]) => {
      const tokens = tokensOf(samples[sample]);
      for (const [at, removed, added] of edits) tokens.splice(at % tokens.length, removed, added ?? "");
      return tokens.join("");
    });
}

export const { expression } = fc.letrec((tie) => {
  const inner = tie("expression");
  const filled = (...shapes) =>
    fc
      .tuple(fc.constantFrom(...shapes), inner, inner, inner)
      .map(([shape, ...parts]) => shape.replaceAll("$", () => parts.pop()));
  const operators = "+ - * / // % ** @ << >> & | ^ < >= == != and or in is"
    .split(" ")
    .concat("not in", "is not");
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.constantFrom("a", "1", "2.5", "None", "'s'", "..."),
      filled(...operators.map((operator) => `$ ${operator} $`)),
      filled("-$", "~$", "not $", "await $", "($)", "$ if $ else $", "lambda x=$: $", "(x := $)"),
      filled("$.b", "$[$:$]", "$($, k=$)", "[$, *$]", "{$: $}", "($ for x in $ if $)", "f'{$ !r:{$ }}'"),
    ),
  };
});
