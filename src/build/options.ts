import type { Target } from "../schema/target.js";

/** For the transformer and the bundler plugins. Each wins over the same setting in pyproject.toml or package.json. */
export interface BuildOptions {
  /** The default is `spark-4`, or `koalas` for a Python file that imports it. */
  target?: Target;
  /** False leaves out the index fields. */
  index?: boolean;
  /** What frames hold where source cannot tell, by the name of their variable: DDL, or a JSON or Parquet path. */
  frames?: Record<string, string>;
  /** Spark's settings that change types. */
  conf?: Record<string, string | boolean>;
  /** The tsconfig.json by which `schemaOf` reads types. The default is the nearest to each module. */
  tsconfig?: string;
}
