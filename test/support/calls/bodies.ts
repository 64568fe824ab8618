import { compileSource, toSimpleString } from "../../../src/index.js";
import { ask } from "../spark.js";
import { fixed } from "./checking.js";
import { schema } from "./generated.js";
import { generatedProgram, generatedRows, sizes } from "./programs.js";

/** The safe fixes of random functions, beside what the target's pandas does with those functions. */
export function triedOnPandas(target, seeds: number[], cwd = undefined) {
  const programs = seeds.map((seed) => generatedProgram(seed, target));
  const request = { rows: generatedRows.replace("ROWS", String(sizes[0])), schema, functions: programs };
  const answers = ask(target, "run_bodies.py", [target], JSON.stringify(request), cwd);

  return programs.map((program, at) => {
    const [source] = program.sources;
    const { types, isWhole, agrees, error } = answers[at];
    const after = fixed(source, target);
    if (after === source || error) return { ...program, error, isFixed: after !== source };
    const name = /^def (\w+)/m.exec(after)[1];
    const hint = compileSource(after, { target, function: name }).functions[0];
    const hinted = (
      hint.schema.fields?.slice(hint.index.length).map(({ type }) => type) ?? [hint.schema]
    ).map(toSimpleString);
    // The one intended difference: integers that were floats only for their nulls.
    const staysInteger = (type, place) => /int$/.test(type) && types[place] === "double" && isWhole?.[place];
    const isRight =
      hinted.length === types.length &&
      hinted.every(
        (type, place) => type === types[place] || types[place] === "void" || staysInteger(type, place),
      );
    return {
      ...program,
      isFixed: true,
      fault: !isRight ? `${hinted} for ${types}` : agrees ? undefined : "its batches differ",
    };
  });
}
