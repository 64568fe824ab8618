import { describe, expect, test } from "vitest";
import { compileHint, toDDL, toJSON, toPython, toSimpleString, toTree } from "../src/index.js";
import { recordings, targets } from "./support/recordings.js";

const unquoted = (ddl) => ddl.replaceAll("`", "");

function disagreement(recorded, target) {
  const { kind, schema, index, diagnostics } = compileHint(recorded.hint, { target });
  if (recorded.error) return schema && `Spark raises ${recorded.error}, and we give ${toDDL(schema)}`;
  if (!schema) return `Spark gives ${recorded.ddl}, and we say: ${diagnostics[0].message}`;
  const ddl = toDDL(schema, { target });
  // PySpark's repr does not escape names, so it is the judge only of those that need no escape.
  const plainNames = (schema.fields ?? []).every(({ name }) => !/['\\\p{C}\p{Zl}\xa0]/u.test(name));
  const pairs = {
    kind: [kind, recorded.kind],
    index: [JSON.stringify(index), JSON.stringify(recorded.index)],
    json: [toJSON(schema), recorded.json],
    // Where Spark cannot parse its own DDL, ours has more quotes. test/live shows that Spark parses it.
    ddl: recorded.ddlParses
      ? [ddl, recorded.ddl]
      : [ddl === recorded.ddl || unquoted(ddl), unquoted(recorded.ddl)],
    simple: [toSimpleString(schema), recorded.simple],
    tree: recorded.tree ? [toTree(schema), recorded.tree] : [],
    python: plainNames ? [toPython(schema), recorded.python] : [],
    warning: [diagnostics.some(({ code }) => code === "removed-alias"), recorded.removed ?? false],
  };
  const wrong = Object.entries(pairs).find(([, [ours, theirs]]) => ours !== theirs);
  return wrong && `${wrong[0]}: ours is ${wrong[1][0]}, and Spark's is ${wrong[1][1]}`;
}

describe.each(targets)("%s", (target) => {
  const { hints } = recordings(target);

  test.each([
    ["matrix", 7000],
    ["written", 300],
    ["random", 2000],
  ])("agrees with Spark on the %s hints, in every format", (set, least) => {
    const chosen = hints.filter((each) => each.set === set);
    expect(chosen.length).toBeGreaterThan(least);
    const found = chosen.flatMap((each) => {
      const problem = disagreement(each, target);
      return problem ? [`${each.hint}  ${problem}`] : [];
    });
    expect(found).toEqual([]);
  });
});
