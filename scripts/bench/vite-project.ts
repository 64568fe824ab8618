/** A Vite project of 500 TypeScript modules, of which every 25th has a schema. */
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

export interface Shape {
  /** In each module. One takes five lines. */
  functions: number;
  /** With it, the schemas are `hint` calls. Without it, they are written out, which is the least that they can cost. */
  plugin: boolean;
}

function moduleText(at: number, { functions, plugin }: Shape): string {
  const names = Array.from({ length: functions }, (_, each) => `step${each}`);
  const steps = names.map(
    (name, each) => `
function ${name}(rows: Row[]): string {
  const kept = rows.filter((row) => row.id % ${each + 2} === ${at % 2});
  return kept.map((row) => row.name + "${at}.${each}").join(",");
}`,
  );
  const hint = `DataFrame["id_${at}": int, "unit price": np.float32, "tags": list[str], "day": datetime.date]`;
  const schema = plugin ? `hint('${hint}')` : `{ ddl: "id_${at} BIGINT" }`;
  const hasSchema = at % 25 === 0;
  return [
    hasSchema && plugin ? 'import { hint } from "hint2schema";' : "",
    "interface Row { id: number; name: string }",
    ...steps,
    hasSchema ? `console.log((${schema}).ddl);` : "",
    `export const report${at} = (rows: Row[]): string[] => [${names.map((name) => `${name}(rows)`).join(", ")}];`,
  ].join("\n");
}

export function writeViteProject(folder: string, shape: Shape): void {
  const numbers = Array.from({ length: 500 }, (_, at) => at);
  const files = {
    "package.json": '{ "type": "module" }',
    "index.html": '<script type="module" src="/src/main.ts"></script>',
    "vite.config.js": shape.plugin
      ? 'import hint2schema from "hint2schema/vite";\nexport default { plugins: [hint2schema()] };'
      : "export default {};",
    "src/main.ts": numbers
      .map((at) => `import { report${at} } from "./m${at}";\nconsole.log(report${at}([]));`)
      .join("\n"),
    ...Object.fromEntries(numbers.map((at) => [`src/m${at}.ts`, moduleText(at, shape)])),
  };
  for (const each of ["src", "node_modules"]) mkdirSync(join(folder, each), { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  symlinkSync(resolve("."), join(folder, "node_modules/hint2schema"), "junction");
}
