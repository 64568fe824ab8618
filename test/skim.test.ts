import fc from "fast-check";
import { expect, test } from "vitest";
import { boundBy } from "../src/checker/python/declarations.js";
import { parseModule, Role, skimModule, walk } from "../src/parser/index.js";
import { callPrograms } from "./support/calls/programs.js";
import { syntaxSamples } from "./support/cpython.js";
import { budget, expression, mutationsOf, vocabularyOf } from "./support/fuzzing.js";

const samples = syntaxSamples();
const programs = callPrograms("spark-4").map(({ sources: [small] }) => small);

/** Whatever the skimmer takes has no error, and it has seen every name, binding and return hint of the tree. */
function expectAgreement(text) {
  const skim = skimModule(text);
  if (!skim) return;
  const { body, errors } = parseModule(text);
  expect(errors).toEqual([]);
  const unseen = [];
  const expectUse = (name, roles) => skim.uses(name, roles) || unseen.push(name);
  const returns = new Set();
  walk(body, (node) => {
    const { kind } = node;
    // With a name in quotes, `getattr` is recorded as a member.
    if (kind === "Name" && node.id !== "getattr") expectUse(node.id, Role.variable | Role.assigned);
    if (kind === "Attribute") expectUse(node.name, Role.member);
    if (kind === "ImportFrom") {
      for (const { name } of node.names) expectUse(name, name === "*" ? Role.variable : Role.member);
    }
    const isPlain =
      kind === "Import" || kind === "ImportFrom" || (kind === "ClassDef" && node.decorators.length === 0);
    if (!isPlain) for (const name of boundBy(node)) expectUse(name, Role.assigned);
    for (const { name } of node.parameters ?? []) expectUse(name, Role.assigned);
    for (const target of node.targets ?? []) {
      if (target.kind === "Attribute") expectUse(target.name, Role.assigned);
    }
    if (kind === "FunctionDef" && node.returns) returns.add(text.slice(node.returns.start, node.returns.end));
  });
  expect(unseen).toEqual([]);
  // The span of a node leaves out the parentheses around it.
  expect([...returns].filter((own) => ![...skim.returns].some((each) => each.includes(own)))).toEqual([]);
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
