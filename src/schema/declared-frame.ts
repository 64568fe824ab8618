import type { StructType } from "./types.js";

/** What the user says that a frame holds, where source cannot tell. */
export interface DeclaredFrame {
  schema: StructType;
  /** Why Spark cannot read the file that this came from, if only pandas can. */
  refusal?: string;
  /** What pandas makes of the file. */
  pandas?: PandasView;
}

export interface PandasView {
  /** By column. Null where the file's footers do not settle it. */
  dtypes: ReadonlyMap<string, string | null>;
  /** The columns that become the index. */
  index: readonly string[];
}
