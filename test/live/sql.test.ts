import { expect, test } from "vitest";
import { recordsIn } from "../support/recordings.js";
import { ask, targets } from "../support/spark.js";
import { forSpark, ourAnswer, sqlRecords, sqlTargets } from "../support/sql-questions.js";

const asked = sqlTargets.filter((target) => targets.includes(target));

/** `K` stands for a keyword. */
const namePositions = [
  "select K from t",
  "select K, b from t",
  "select a, K from t",
  "select a K from t",
  "select a as K from t",
  "select t.K, K.a from t",
  "select K(a), K + 1 from t",
  "select a from K",
  "select a from K x where b",
  "select a from t K",
  "select a from t as K where b",
  "select a from t K join u K on b",
  "select a from t where K = 1",
  "select a from t where K is null",
  "select a from t group by K order by K desc",
  "select case when K then K else K end",
  "with K as (select 1) select 1",
  "select f(K, K -> K)",
  "select sum(K) over (partition by K order by K) from t",
  "select 1 from t lateral view f(a) K as K",
];

/** We refuse these on one target or both, although Spark has a reading of them. */
const refused = [
  "select a from lateral x where b",
  "select a from stream x where b",
  "select a collate from t",
  "with recursive as (select 1) select 1",
];
/** Spark 4 takes this qualifier for a function, even if a table has the name. */
const misread = ["select t.current_path, current_path.a from t"];

test.each(asked)("%s's parser gives the recorded answers", (target) => {
  expect(sqlRecords(target, ask)).toEqual(recordsIn("sql", target));
});

test.each(asked)("every keyword is a name where %s lets it be one", (target) => {
  const keywords = ask(target, "parse_sql.py", [target, "keywords"]);
  expect(keywords.length).toBeGreaterThan(300);
  const questions = keywords
    .flatMap((keyword) => namePositions.map((each) => each.replaceAll("K", keyword.toLowerCase())))
    .map((text) => ({ set: "statements", text }));
  const answers = ask(target, "parse_sql.py", [target], JSON.stringify(forSpark(questions, target)));
  const differing = questions.filter((question, at) => {
    const { parses, samePlan } = answers[at];
    if (ourAnswer(question, target).parses) return !samePlan && !misread.includes(question.text);
    return parses && !refused.includes(question.text);
  });
  expect(differing).toEqual([]);
});
