/** Reads the job's rows from stdin, and prints them as a report. */
import { readFileSync } from "node:fs";
import { type Int, schemaOf } from "hint2schema";
import { rank, type RankRow } from "../jobs/scores.py?schema";

/** What the report hands back to Spark. */
interface Winner {
  team: string;
  place: Int;
}

const lines = readFileSync(0, "utf8").split("\n").filter(Boolean);
console.log(`Reads ${rank.ddl}`);
for (const row of lines.map((line) => JSON.parse(line) as RankRow)) {
  // Spark leaves out a null, and the row type makes the compiler ask about that.
  const share = row["share of points"];
  const shown = typeof share === "number" ? `${share * 100}%` : "no points";
  console.log(`${row.team} ${row.place}: ${row.player}, ${shown}`);
}
console.log(`Writes ${schemaOf<Winner>().ddl}`);
