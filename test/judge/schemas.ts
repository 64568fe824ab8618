/** `npm run judge:schemas`. It prints each fault with its program, and exits with 1 if there is any. */
import { parseArgs } from "node:util";
import { families, judgeSchemas } from "./schema-verdicts.js";

const { seed, count, target, family } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    count: { type: "string", default: "20000" },
    target: { type: "string", default: "spark-4" },
    family: { type: "string" },
  },
}).values;

for (const [name, share] of family ? [[family, 1]] : Object.entries(families)) {
  const { totals, verdicts, faults } = await judgeSchemas(target, name, seed, Math.round(count * share));
  for (const { verdict, source, ours, theirs } of faults) {
    console.log(`# ${verdict}\n${source}# We: ${JSON.stringify(ours)}\n# Spark: ${JSON.stringify(theirs)}\n`);
    process.exitCode = 1;
  }
  console.log(`${target}, ${name} programs, seed ${seed}:`);
  for (const [what, times] of Object.entries({ ...totals, ...verdicts })) console.log(`  ${what}: ${times}`);
}
