/** Runs a case, and compares what the checker says with what the case's comments expect. */
import { compileSource, type Target, toDDL } from "../../../src/index.js";
import { findingsInModules, hasSafeFix } from "../calls/checking.js";
import { memoryHost } from "../hosts.js";
import { type Case, type ExpectedDiagnostic, type Position, textsOf } from "./parse.js";

/** The text that a diagnostic marks on its first line. */
export const marked = ({ lineText, line, endLine = line, column, endColumn }) =>
  Array.from(lineText)
    .slice(column - 1, endLine > line ? undefined : endColumn - 1)
    .join("");

const fixOf = (finding) => (!finding.fix ? "none" : hasSafeFix(finding) ? "safe" : "unsafe");
const reasonOf = ({ fix, unfixable }) => unfixable ?? fix?.changes.join("; ");

const detailChecks = {
  text: ({ message }, value) => message.includes(value),
  message: ({ message }, value) => message === value,
  help: ({ help }, value) => help?.includes(value),
  at: (diagnostic, value) => marked(diagnostic) === value,
  fix: (finding, value) => fixOf(finding) === value,
  reason: (finding, value) => reasonOf(finding)?.includes(value),
};

const matches = ({ kind, code, module, line, details }: ExpectedDiagnostic, actual) =>
  actual.kind === kind &&
  actual.code === code &&
  actual.file === module.path &&
  actual.line === line &&
  details.every(([key, value]) => detailChecks[key](actual, value));

/** A diagnostic as the comment that would expect it. */
function asComment(actual): string {
  const details = {
    message: actual.message,
    help: actual.help,
    at: marked(actual),
    reason: reasonOf(actual),
  };
  const written = Object.entries(details).flatMap(([key, value]) =>
    value ? `${key}=${JSON.stringify(value)}` : [],
  );
  const fix = actual.kind === "finding" ? [`fix=${fixOf(actual)}`] : [];
  return [`${actual.kind}: ${actual.code}`, ...written, ...fix].join(" ");
}

/** Lists the hints of every module, and compiles each variable that has an expected schema. */
function compiled(testCase: Case, target: Target | undefined) {
  const options = { ...testCase.given, target, host: memoryHost(textsOf(testCase)) };
  const compile = ({ path, text }, variable = undefined) =>
    compileSource(text, { ...options, file: path, variable });
  const listings = new Map(testCase.modules.map((module) => [module, compile(module)]));
  const all = [...listings.values()].flatMap(({ diagnostics }) => diagnostics);
  const results = testCase.schemas.map(({ of, name, module, line }) => {
    if (of === "function") return listings.get(module).functions.find((each) => each.line === line);
    const { variable, diagnostics } = compile(module, name);
    all.push(...diagnostics);
    return variable;
  });
  // Two runs can meet the same fault, which the case states once.
  const distinct = new Map(all.map((each) => [JSON.stringify(each), { ...each, kind: each.severity }]));
  return { results, diagnostics: [...distinct.values()] };
}

/** Each way in which the checker departs from the case, with its line in the case file. */
export function failuresOf(testCase: Case, target = testCase.targets[0]): string[] {
  const { file, modules, only, given } = testCase;
  const failures: string[] = [];
  const fail = ({ module, line }: Position, text: string) =>
    failures.push(`${file}:${module.origins[line - 1] ?? module.origins.at(-1)}: ${text}`);

  const { results, diagnostics } =
    only === "check" ? { results: [], diagnostics: [] } : compiled(testCase, target);
  for (const [at, expected] of testCase.schemas.entries()) {
    const result = results[at];
    const ddl = result?.schema ? toDDL(result.schema, { target: result.target }) : null;
    if (!result) fail(expected, `the ${expected.of} \`${expected.name}\` was not compiled`);
    else if (ddl !== expected.ddl) {
      fail(expected, `the schema is ${ddl ?? "none"}, not ${expected.ddl ?? "none"}`);
    }
  }

  const findings = only === "schemas" ? [] : findingsInModules(textsOf(testCase), { ...given, target });
  const unmatched = [...diagnostics, ...findings.map((each) => ({ ...each, kind: "finding" }))];
  for (const expected of testCase.diagnostics) {
    const at = unmatched.findIndex((actual) => matches(expected, actual));
    if (at < 0) fail(expected, `missing ${expected.written}`);
    else unmatched.splice(at, 1);
  }
  for (const actual of unmatched) {
    const module = modules.find(({ path }) => path === actual.file);
    fail({ module, line: actual.line }, `unexpected ${asComment(actual)}`);
  }
  return failures;
}
