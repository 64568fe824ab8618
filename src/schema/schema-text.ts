/** A Spark schema as the two texts that Spark reads. */
export interface Schema {
  /** What `toDDL` gives, such as `id BIGINT,tags ARRAY<STRING>`, or a bare type. */
  readonly ddl: string;
  /** What `DataType.json()` gives. It is text: `JSON.parse` makes it a value. */
  readonly json: string;
}
