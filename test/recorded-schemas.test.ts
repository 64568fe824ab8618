import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Files, parseFile } from "../src/checker/domain/files.js";
import { compileFile } from "../src/checker/driver/compile-file.js";
import { fromDDL, fromJSON, toDDL, toJSON, toPython, toSimpleString, toTree } from "../src/index.js";
import { parseAnySchema } from "../src/parser/index.js";
import { BadParquet } from "../src/project/parquet/footer.js";
import { readParquet } from "../src/project/parquet/read.js";
import { Source } from "../src/schema/source.js";
import { folderWithRecorded } from "./support/command.js";
import { frameRecordings, targets } from "./support/recordings.js";

describe.each(targets)("%s", (target) => {
  const { ofSet } = frameRecordings(target);
  const parsed = ofSet("ddl").filter(({ json }) => json);

  test("DDL is read as Spark reads it, and refused where Spark refuses it", () => {
    const differing = ofSet("ddl").flatMap(({ text, json }) => {
      const { schema, diagnostics } = fromDDL(text, { target });
      const ours = schema === null ? undefined : toJSON(schema);
      return ours === json ? [] : { text, json, ours: ours ?? diagnostics[0].message };
    });
    expect(differing).toEqual([]);
    expect(parsed.length).toBeGreaterThan(400);
  });

  test("Spark's JSON is read, and written in each format as Spark writes it", () => {
    for (const { json, ddl, ddlParses, tree, simple, python } of parsed) {
      const { schema } = fromJSON(json, { target });
      expect(toJSON(schema)).toBe(json);
      expect(toSimpleString(schema)).toBe(simple);
      if (ddlParses) expect(toDDL(schema, { target })).toBe(ddl);
      if (tree) expect(toTree(schema)).toBe(tree);
      // Spark's `repr` leaves out metadata, does not escape a name, and leaves `ANY` without its quotes.
      if (!/"comment":|\\|'|ANY/.test(json)) expect(toPython(schema)).toBe(python);
    }
  });

  test("what printSchema prints is read back, without the comments that it does not show", () => {
    const trees = parsed.filter(({ json, tree }) => tree && !/"fields":\[\]|\\[nt]/.test(json));
    for (const { json, tree } of trees) {
      const read = parseAnySchema(new Source("tree", tree), { target });
      const plain = JSON.stringify(JSON.parse(json), (key, value) =>
        key === "comment" && !/^(?:icu|spark)\./.test(value) ? undefined : value,
      );
      expect(JSON.parse(toJSON(read.type)), tree).toEqual(JSON.parse(plain));
    }
    expect(trees.length).toBeGreaterThan(200);
  });

  test.each(ofSet("parquet"))("Parquet: $title", ({ files, json, dtypes }) => {
    const path = join(folderWithRecorded(files), "data");
    let frame;
    try {
      frame = readParquet(path, { target });
    } catch (thrown) {
      if (!(thrown instanceof BadParquet)) throw thrown;
    }
    expect(frame && !frame.refusal ? toJSON(frame.schema) : undefined).toBe(json);
    if (!frame || !dtypes) return;
    const file = parseFile("job.py", "import pandas as pd\ndf = pd.read_parquet('data')\n");
    const options = { target, variable: "df", dtypesOnly: true, frames: () => new Map([["df", frame]]) };
    const { variable } = compileFile(file, new Files(undefined), options);
    const settled = ![...frame.pandas.dtypes.values()].includes(null);
    expect(variable.dtypes?.map(({ name, dtype }) => [name, dtype])).toEqual(settled ? dtypes : undefined);
  });
});

test("only the footer of a Parquet file is read, and no damage to it crashes the reader", () => {
  const { files, json } = frameRecordings("spark-4")
    .ofSet("parquet")
    .find(({ title }) => title === "nested");
  const path = join(folderWithRecorded(files), "data");
  const bytes = readFileSync(path);
  const footer = bytes.length - 8 - bytes.readUInt32LE(bytes.length - 8);
  writeFileSync(path, bytes.fill(0xff, 4, footer));
  expect(toJSON(readParquet(path, { target: "spark-4" }).schema)).toBe(json);
  let refused = 0;
  for (let at = footer; at < bytes.length; at++) {
    writeFileSync(path, Buffer.from(bytes).fill(bytes[at] ^ 0x9b, at, at + 1));
    try {
      const { schema, pandas } = readParquet(path, { target: "spark-4" });
      expect([toJSON(schema), pandas.index]).toEqual([expect.any(String), []]);
    } catch (thrown) {
      if (!(thrown instanceof BadParquet)) throw thrown;
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(20);
});
