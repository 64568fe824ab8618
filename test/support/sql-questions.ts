/** The texts of SQL that Spark is asked about, and what we make of each. */
import { readFileSync } from "node:fs";
import { parseNamedExpression, parseStatement } from "../../src/parser/index.js";
import { supports } from "../../src/schema/target.js";
import { expression, statement } from "./sql-text.js";

export const sqlTargets = ["spark-4", "spark-3.5"] as const;

export function sqlQuestions() {
  const lines = readFileSync(new URL("../spark/questions/sql.txt", import.meta.url), "utf8").match(
    /^[^#\n].*/gm,
  );
  let set = "";
  return lines.flatMap((text) => {
    const heading = /^\[(.+)\]$/.exec(text)?.[1];
    set = heading ?? set;
    return heading ? [] : { set, text };
  });
}

export const parsed = ({ set, text }, target) =>
  (set === "expressions" ? parseNamedExpression : parseStatement)(text, target);

/** Says whether we hold that the target parses a text, and gives our tree as text if it has all of the statement. */
export function ourAnswer(question, target) {
  const { tree, newSyntax } = parsed(question, target);
  if (!tree || (newSyntax.length > 0 && !supports(target, "spark4Sql"))) return { parses: false };
  return { parses: true, rewritten: (question.set === "expressions" ? expression : statement)(tree) };
}

/** The input of test/spark/parse_sql.py. */
export const forSpark = (questions, target) =>
  questions.map((question) => ({
    text: question.text,
    isExpression: question.set === "expressions",
    rewritten: ourAnswer(question, target).rewritten,
  }));

/** A record keeps our rewritten text only if Spark made the same plan of it as of the question. */
export function sqlRecords(target, ask) {
  const questions = sqlQuestions();
  const asked = forSpark(questions, target);
  return ask(target, "parse_sql.py", [target], JSON.stringify(asked)).map(({ parses, samePlan }, at) => ({
    ...questions[at],
    parses,
    ...(samePlan && { samePlanAs: asked[at].rewritten }),
  }));
}
