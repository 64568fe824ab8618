/** Asks Spark about test/spark/questions/sql.txt, and writes fixtures/spark/sql.jsonl. */
import { execFileSync } from "node:child_process";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "./command.js";
import { ask } from "./spark.js";
import { sqlRecords, sqlTargets } from "./sql-questions.js";

for (const target of sqlTargets) {
  execFileSync("python3", [join(root, "test/spark/run.py"), "setup", target], { stdio: "inherit" });
  const records = sqlRecords(target, (...question) => ask(...question, tmpdir()));
  execFileSync("python3", ["-B", join(root, "test/spark/recordings.py"), "sql", target], {
    input: JSON.stringify(records),
  });
  console.log(`${target}: ${records.length} answers recorded`);
}
