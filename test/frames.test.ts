/** What Spark cannot judge: what is said of frames that source cannot tell, and how the user supplies them. */
import { describe, expect, test } from "vitest";
import { compileHint, compileSource, toDDL } from "../src/index.js";

/** The text starts on line 2. */
const imports =
  "import vendor, datetime, pandas as pd, pyspark.pandas as ps; from pyspark.sql import DataFrame, SparkSession, functions as F; spark = SparkSession.builder.getOrCreate()\n";

/** The DDL of `df` or, if the text defines it, of the hint of `f`. Otherwise the diagnostic. */
function answer(text, options = {}) {
  const asked = /def f\(/.test(text) ? {} : { variable: "df" };
  const { functions, variable, diagnostics } = compileSource(imports + text, { ...asked, ...options });
  const schema = (variable ?? functions[0])?.schema;
  return schema ? toDDL(schema) : diagnostics[0];
}

const hint = (name) => `def f(x) -> ps.DataFrame[zip(${name}.columns, ${name}.dtypes)]: ...`;

describe("a frame that source cannot tell", () => {
  test.each([
    ["df = pd.read_parquet('p')", "df", 2],
    ["raw = ps.read_table('t')\ndf = raw[raw.n > 1].head()", "raw", 2],
    ["raw = spark.read.parquet('p')\ndf = raw.select('n')", "raw", 2],
    ["raw = spark.sql('select * from t')\ndf = raw.pandas_api()", "raw", 2],
    ["df = vendor.load()", "df", 2],
    ["df = ps.range(3)\n\ndf = df.pivot(columns='id')", "df", 4],
    ["df = pd.DataFrame({'a': [1]})\nvendor.stamp(df)", "df", 3],
    ["df = pd.DataFrame({'a': [1]})\ndf['b'] = vendor.values()", "df", 3],
    ["df = ps.range(3)\nif vendor.flag:\n    df['b'] = 1", "df", 3],
    ["df = spark.range(3).withColumn('a', F.expr('vendor_score(id)'))", "df", 2],
    ["def load():\n    raw = spark.table('t')\n    return raw.select('n')\ndf = load()", "raw", 3],
    [`pdf = pd.read_csv('p')\n${hint("pdf")}`, "pdf", 2],
    [`def outer(pdf):\n    ${hint("pdf")}`, "pdf", 2],
    [`def outer(sdf: DataFrame):\n    pdf = sdf.pandas_api()\n    ${hint("pdf")}`, "sdf", 2],
    [`pdf = spark.createDataFrame(vendor.rows(), 'a int').toPandas()\n${hint("pdf")}`, "pdf", 2],
  ])("%j is named with its line, and the --frame that it shows mends it", (text, name, line) => {
    const { code, message, help } = answer(text);
    expect(code).toBe("unknown-frame");
    expect(message).toContain(`\`${name}\` ends on line ${line}`);
    expect(help).toContain(`--frame ${name}=`);
    expect(answer(text, { frames: { [name]: "n bigint" } })).toBe("n BIGINT");
  });

  test("can be a name that the text never binds", () => {
    const frames = {
      pdf: { type: "struct", fields: [{ name: "n", type: "short", nullable: true, metadata: {} }] },
    };
    expect(toDDL(compileHint("DataFrame[pdf.dtypes]", { frames }).schema)).toBe("c0 SMALLINT");
    expect(answer(hint("pdf"), { frames })).toBe("n SMALLINT");
    expect(compileHint("DataFrame[pdf.dtypes]").diagnostics[0].help).toContain("--frame pdf=");
  });

  test.each([
    { frames: { df: "n integr" } },
    { frames: { df: "int" } },
    { frames: { "a b": "n int" } },
    { conf: { "spark.sql.timestampType": "local" } },
    { function: "g" },
  ])("the wrong option %j throws", (options) => expect(() => answer("df = 1", options)).toThrow(TypeError));
});

describe("a zip over columns of dtype object", () => {
  const frame =
    "pdf = pd.DataFrame({'id': [1], 'a \"b\"': ['x'], 'day': [datetime.date.today()], 'l': [[0.5]], 'd': [{'k': 1}]})";

  test("is one error that names them, and prints the hint to write", () => {
    const { diagnostics } = compileSource(`${imports}${frame}\npdf = pdf.drop(columns='d')\n${hint("pdf")}`);
    expect(diagnostics).toMatchObject([
      { code: "unsupported-type", message: expect.stringContaining('"a \\"b\\"", "day", "l" have') },
    ]);
    const written = diagnostics[0].help.replace(/^.*?: /, "");
    expect(toDDL(compileHint(written).schema)).toBe('id BIGINT,`a "b"` STRING,day DATE,l ARRAY<DOUBLE>');
  });

  test("keeps an index part and unnamed columns, and marks a type that no hint has", () => {
    const help = (subscript) =>
      answer(`${frame}\npdf = pdf.set_index('day')\ndef f(x) -> ps.DataFrame[${subscript}]: ...`).help;
    expect(help("pdf.dtypes")).toMatch(/in place of TYPE: ps\.DataFrame\[int, str, list\[float\], TYPE\]$/);
    expect(help("(pdf.index.name, pdf.index.dtype), [int]")).toMatch(
      /ps\.DataFrame\[\[\("day", datetime\.date\)\], \[\(None, int\)\]\]$/,
    );
  });
});

describe("a variable", () => {
  test.each([
    ["df = ps.range(1).reset_index(inplace=True)", "not-a-frame"],
    ["df = [1]", "not-a-frame"],
    ["dg = ps.range(1)", "variable-not-found"],
    ["df = ps.range(1)\ndel df", "variable-not-found"],
  ])("%j is %s", (text, code) => expect(answer(text).code).toBe(code));

  test("has a fault in its DDL placed inside the string", () => {
    expect(answer("df = spark.createDataFrame([], 'a int, b strng')")).toMatchObject({
      line: 2,
      column: 42,
      endColumn: 47,
    });
  });

  test.each([
    "pd.DataFrame(0, index=range(99999), columns=range(99999))",
    "pd.DataFrame(np.zeros((99999, 99999)))",
  ])("%s is past the limits", (frame) => {
    expect(answer(`import numpy as np\ndf = ${frame}`).message).toContain("too many steps");
  });

  test("can have 10,000 columns, however it is built", () => {
    const names = "[f'c{n}' for n in range(10000)]";
    for (const text of [
      `df = ps.DataFrame({name: [1] for name in ${names}})`,
      `df = pd.DataFrame({'c0': [1]})\nfor name in ${names}:\n    df[name] = 1`,
      `df = spark.createDataFrame([], ', '.join(name + ' long not null' for name in ${names})).select(${names})`,
    ]) {
      expect(answer(text).split(",").at(-1)).toBe("c9999 BIGINT NOT NULL");
    }
  });
});
