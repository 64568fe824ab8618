import { expect, test } from "vitest";
import { type Case, caseFiles, casesIn, parseCases, textsOf } from "../support/cases/parse.js";
import { ask, targets } from "../support/spark.js";

const statedIn = ({ schemas }: Case) => schemas.filter(({ ddl }) => ddl !== null);

/** A case that declares a frame is about data that is not here. */
function isLiveOn(target: string, testCase: Case) {
  const usual = testCase.modules[0].text.includes("databricks") ? "koalas" : "spark-4";
  return (
    testCase.targets.some((each = usual) => each === target) &&
    !testCase.notLive &&
    Object.keys(testCase.given.frames).length === 0 &&
    statedIn(testCase).length > 0
  );
}

function disagreements(target: string, cases: Case[]) {
  const request = cases.map((testCase) => ({
    modules: textsOf(testCase),
    conf: testCase.given.conf,
    questions: statedIn(testCase).map(({ of, name, module, line }) => ({
      of,
      name,
      path: module.path,
      line,
    })),
  }));
  const answers = ask(target, "run_cases.py", [target], JSON.stringify(request));
  return cases.flatMap((testCase, at) =>
    statedIn(testCase).flatMap(({ module, line, ddl }, question) => {
      const answer = answers[at][question];
      return answer === ddl ? [] : `${testCase.file}:${module.origins[line - 1]}: ${answer}`;
    }),
  );
}

/** Asked along with the real cases, to show that a wrong schema is noticed. */
const wrong = parseCases(
  "wrong.py",
  `from pyspark.sql import types
df = types.LongType()  # schema: INT
def f(x) -> float: ...  # schema: FLOAT`,
);

test.each(targets)("%s gives the schemas that the checker's cases state", (target) => {
  const cases = caseFiles()
    .flatMap(casesIn)
    .filter((each) => isLiveOn(target, each));
  expect(cases).not.toEqual([]);
  expect(disagreements(target, [...wrong, ...cases])).toEqual(["wrong.py:2: BIGINT", "wrong.py:3: DOUBLE"]);
});
