/** A Jupyter notebook as Jupyter saves it. A text is a code cell. */
export function notebook(cells, metadata = { kernelspec: { language: "python", name: "python3" } }) {
  const stored = cells.map((cell) =>
    typeof cell === "string"
      ? { cell_type: "code", execution_count: 1, metadata: {}, outputs: [], source: cell.split(/(?<=\n)/) }
      : cell,
  );
  return `${JSON.stringify({ cells: stored, metadata, nbformat: 4, nbformat_minor: 5 }, null, 1)}\n`;
}

/** A Databricks notebook as it is exported. */
export function exported(cells) {
  return `# Databricks notebook source\n${cells.join("\n\n# COMMAND ----------\n\n")}\n`;
}
