/** `npm run judge:fixes`. It prints each program that a safe fix changed, and exits with 1 if there is any. */
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { changeOf } from "./fix-changes.js";
import { judgeFixes, report, siftFixes } from "./fix-verdicts.js";

const { seed, count, target, quick, confirm, checkout } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    count: { type: "string", default: "1000" },
    target: { type: "string", default: "spark-4" },
    quick: { type: "boolean", default: false },
    confirm: { type: "string", default: "50" },
    checkout: { type: "string" },
  },
}).values;
if (!/^[1-9]\d*$/.test(count) || !/^\d+$/.test(confirm)) throw new Error("A count must be a whole number.");
if (quick && target !== "spark-4") throw new Error("--quick uses the Arrow conversions of spark-4 only.");

const checker =
  checkout && (await import(pathToFileURL(resolve(checkout, "test/support/calls/checking.ts")).href));
const run = { target, seed, count: Number(count), checker };
const { programs, suspects } = quick
  ? await siftFixes(run, Number(confirm))
  : { programs: await judgeFixes(run), suspects: [] };

const changed = programs.filter(({ change }) => change);
const unasked = suspects.slice(Number(confirm));
const crashed = programs.filter(({ crash }) => crash);
for (const { number, source, crash } of crashed) {
  console.log(`# === Program ${number}: the checker throws\n${source}${crash.replace(/^/gm, "# ")}\n`);
}
for (const program of changed) console.log(report(program));
for (const program of unasked) {
  const { before, after } = program.suspectCut;
  const change = `${changeOf(before, after, program.hasNull)}, on pandas alone`;
  console.log(report({ ...program, before, after, change }));
}

function tally(some) {
  const times = (test) => some.filter(test).length;
  const share = (grade) => Math.round((1000 * times((each) => each.grade === grade)) / some.length) / 10;
  return {
    programs: some.length,
    "safe %": share("safe"),
    "unsafe %": share("unsafe"),
    "no fix %": share("none"),
    ...(quick && { sifted: times((each) => each.sifted), suspects: times((each) => each.suspectCut) }),
    judged: times((each) => each.judged),
    changed: times((each) => each.change),
  };
}

const groups = ["api", "size"].flatMap((key) =>
  [...new Set(programs.map((each) => each[key]))]
    .sort()
    .map((name) => [name, tally(programs.filter((each) => each[key] === name))]),
);
if (crashed.length > 0) console.log(`The checker threw on ${crashed.length} programs.`);
console.log(`${target}, seed ${seed}. A program that raises before its fix is not judged.`);
console.table(Object.fromEntries([...groups, ["all", tally(programs)]]));
const productionsIn = (some) => new Set(some.flatMap(({ productions }) => productions)).size;
const tried = programs.filter(({ judged, sifted }) => judged || sifted);
console.log(
  `The programs use ${productionsIn(programs)} productions, and those tried ${productionsIn(tried)}.`,
);
process.exitCode = crashed.length + changed.length + unasked.length > 0 ? 1 : 0;
