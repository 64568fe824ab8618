import fc from "fast-check";
import { expect, test } from "vitest";
import { boundBy } from "../src/checker/python/declarations.js";
import { parseModule, skimModule, walk } from "../src/parser/index.js";
import { callPrograms } from "./support/calls/programs.js";
import { syntaxSamples } from "./support/cpython.js";
import { budget, mutationsOf, vocabularyOf } from "./support/fuzzing.js";

const samples = syntaxSamples();
const programs = callPrograms("spark-4").map(({ sources: [small] }) => small);

/** Whatever the skimmer takes has no error, and it has seen every name, binding and return hint of the tree. */
function expectAgreement(text) {
  const skim = skimModule(text);
  if (!skim) return;
  const { body, errors } = parseModule(text);
  expect(errors).toEqual([]);
  const [unseen, annotated] = [[], []];
  walk(body, (node) => {
    const name = node.kind === "Name" ? node.id : node.kind === "Attribute" ? node.name : undefined;
    if (name && skim.mentions(name).length === 0) unseen.push(name);
    unseen.push(...boundBy(node).filter((each) => skim.binders(each).length === 0));
    if (node.kind === "FunctionDef" && node.returns) annotated.push(node.name.id);
  });
  expect([unseen, skim.functions.map(({ name }) => name)]).toEqual([[], annotated]);
  const without = parseModule(text, skim.units);
  expect([without.errors, without.body.length]).toEqual([[], body.length]);
}

test("the skimmer takes everyday programs, with either line end", () => {
  for (const text of [...programs, ...programs.map((each) => each.replaceAll("\n", "\r\n"))]) {
    if (!/[^\0-\x7f]/.test(text)) expect(skimModule(text), text).toBeDefined();
    expectAgreement(text);
  }
});

test.each([
  ["random expressions", expression, 3000],
  ["mutated samples of the grammar", mutationsOf(samples), 30_000],
  ["mutated programs", mutationsOf(programs, vocabularyOf(samples)), 3000],
])("the skimmer agrees with the parser on %s", (_, texts, count) => {
  fc.assert(fc.property(texts, expectAgreement), budget(count));
});

test.each([
  "(",
  "-",
  "not ",
  "lambda: ",
  "1 if 1 else ",
  "2**",
  "f(",
  "[*",
  "{**",
  "a or b and c < d | e + f * (",
])("it takes no nesting that the parser refuses: %j", (opening) => {
  const closing = { "(": ")", "[": "]", "{": "}" }[/[([{]/.exec(opening)?.[0]] ?? "";
  for (const depth of [5, 30, 150, 5000]) {
    expectAgreement(`${opening.repeat(depth)}x${closing.repeat(depth)}`);
  }
});
