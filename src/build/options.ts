import type { Target } from "../schema/target.js";

/** The transformer and the bundler plugins take these. Each wins over the same setting in pyproject.toml or package.json. */
export interface BuildOptions {
  /** The default is `spark-4`, or `koalas` for a Python file that imports it. */
  target?: Target;
  /** False leaves out the index fields. */
  index?: boolean;
  /** These say what frames hold where the source cannot tell, by variable name: DDL, or a JSON or Parquet path. */
  frames?: Record<string, string>;
  /** Spark's settings that change types. */
  conf?: Record<string, string | boolean>;
  /** The tsconfig.json by which `schemaOf` reads types. The default is the nearest to each module. */
  tsconfig?: string;
}
