/** Runs the body of a function that Spark applies, on a stand-in for its rows, and undoes it. Start reading here. */
import { isChoice, joinOptions } from "../../domain/choices.js";
import { type CallSite, allArguments, type Site } from "../../domain/context.js";
import type { Hooks, Notes } from "../../domain/hooks.js";
import { isExhaustion, tooComplex } from "../../domain/limits.js";
import {
  attempt,
  giveUp,
  isRefusal,
  items,
  orUndefined,
  tableOf,
  unknownAt,
} from "../../domain/modelling.js";
import { unknown } from "../../domain/unknown.js";
import { type Frame, isNone, isUnknown, none, type Unknown, type Value } from "../../domain/values.js";
import { Worklist } from "../../domain/worklist.js";
import { holdsRows, note, notePrinted } from "../../libraries/pandas/batch-columns.js";
import { derive, isPandas } from "../../libraries/pandas/derive.js";
import { isRowWise } from "../../libraries/pandas/methods.js";
import { textOfParts } from "../../libraries/pandas/traits.js";
import { watchFrame, watchOperands, watchValues } from "./masked.js";
import { attributeModel, callModel, itemModel } from "./models.js";
import { valueOperator } from "./values.js";

export interface DryRun<T> {
  result: T | Unknown;
  notes: Notes;
}

/** `action` is given the values that the body has yielded so far. */
export function dryRun<T>(site: Site, action: (yielded: readonly Value[]) => T): DryRun<T> {
  const { run } = site.env;
  const { heap } = run;
  const { join } = heap;
  const body = new DryRunHooks();
  let result: T | Unknown | undefined;
  heap.join = (values, cause) => joinOptions(heap, values, cause);
  try {
    heap.tentatively(() =>
      run.isolated({ worklist: new Worklist(), reachability: "unreached", hooks: body }, () => {
        const start = heap.tick();
        const trace = heap.traced(() => (result = attempt(() => action(body.yielded))));
        if ([...trace.keys()].some(({ born }) => born < start)) body.notes.writes = site.at;
      }),
    );
  } catch (thrown) {
    if (!isExhaustion(thrown)) throw thrown;
    result = unknown(tooComplex(site.at));
  } finally {
    heap.join = join;
  }
  result ??= unknownAt(site, "hint2schema does not model what the function returns");
  return { result, notes: body.notes };
}

/** Returns what a model gives, or else what the evaluator does. */
function modelled(site: Site, hasRows: boolean, model: () => Value, usual: () => Value): Value {
  // Any of these may raise for some row.
  site.env.run.raisePoints++;
  const own = attempt(() => ({ value: model() }));
  const result = !own ? usual() : !isUnknown(own) ? own.value : isRefusal(own) ? own : usual();
  // An unknown result that was made from rows may depend on any of them.
  if (hasRows && isUnknown(result) && !isChoice(result)) note(site, "opaque");
  return result;
}

function once(usual: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= usual());
}

/** The builtins that may be given rows without looking across them. A loop over rows is noted by itself. */
const harmlessBuiltins = /^builtins\.(?:print|isinstance|list|zip|enumerate)$/;

/** A function that has no row counts as across only if it is a builtin. What any other does is unknown, or harmless. */
function worksAcrossRows(called: Value, call: CallSite): boolean {
  const isBuiltin =
    called.kind === "ref" && called.name.startsWith("builtins.") && !harmlessBuiltins.test(called.name);
  return !(isRowWise(called, call) ?? !isBuiltin);
}

/** Whether a subscript picks rows by their position or label. */
function picksByPlace(owner: Value, key: Value): boolean {
  if (owner.kind !== "frame" && (owner.kind !== "object" || !/loc$/.test(owner.of))) return false;
  const [rows = none] = owner.kind === "object" && key.kind === "tuple" ? key.items : [key];
  if (rows.kind === "slice") return ![rows.start, rows.stop, rows.step].every(isNone);
  return rows.kind !== "frame" && (owner.kind === "object" || owner.form !== "frame");
}

/** The dtypes of a frame show whether an integer column has become one of floats. */
function noteDtypes(site: Site, frame: Frame): void {
  const samples = orUndefined(() => tableOf(site, frame).columns.flatMap((column) => column.samples));
  notePrinted(site, samples ?? []);
}

class DryRunHooks implements Hooks {
  readonly notes: Notes = {};
  readonly yielded: Value[] = [];

  call(called: Value, call: CallSite, usual: () => Value): Value {
    if (called.kind === "function") return usual();
    const given = allArguments(call);
    const receiver = called.kind === "method" ? called.receiver : none;
    const hasRows = [receiver, ...given].some((each) => holdsRows(call, each));
    if (hasRows && worksAcrossRows(called, call)) note(call, "across");
    if (called.kind === "method" && called.name === "select_dtypes" && isPandas(receiver)) {
      noteDtypes(call, receiver);
    }
    if (called.kind === "method") watchFrame(call, called.name, receiver);
    watchValues(call, called.kind === "ref" ? called.name : "call", [receiver, ...given]);
    const plain = once(usual);
    return modelled(call, hasRows, () => (call.partial ? giveUp() : callModel(called, call, plain)), plain);
  }

  attribute(site: Site, owner: Value, name: string, usual: () => Value): Value {
    const hasRows = holdsRows(site, owner);
    if (hasRows && /^(?:shape|size|empty|hasnans|is_unique)$/.test(name)) note(site, "across");
    if (hasRows && /^dtypes?$/.test(name) && owner.kind === "frame") noteDtypes(site, owner);
    return modelled(site, hasRows, () => attributeModel(site, owner, name), usual);
  }

  item(site: Site, owner: Value, key: Value, usual: () => Value): Value {
    const hasRows = holdsRows(site, owner);
    if (hasRows && picksByPlace(owner, key)) note(site, "across");
    return modelled(site, hasRows, () => itemModel(site, owner, key), usual);
  }

  operator(site: Site, operator: string, operands: readonly Value[], usual: () => Value): Value {
    const plain = once(usual);
    const hasRows = operands.some((each) => holdsRows(site, each));
    if (hasRows && /in$/.test(operator) && operands[1]?.kind === "frame" && operands[1].form !== "frame") {
      note(site, "across");
    }
    watchValues(site, operator, operands);
    const isColumnar = operands.some(({ kind }) => kind === "frame") && !/^(?:not|is|in)/.test(operator);
    const model = (): Value => (isColumnar ? giveUp() : valueOperator(site, operator, operands, plain));
    return modelled(site, hasRows, model, plain);
  }

  text(site: Site, parts: readonly Value[], usual: () => Value): Value {
    notePrinted(site, parts);
    watchValues(site, "text", parts);
    if (parts.some((each) => holdsRows(site, each))) note(site, "across");
    return isUnknown(usual()) ? textOfParts([...parts, none]) : usual();
  }

  iterates(site: Site, value: Value): void {
    const isSequence = value.kind === "frame" && value.form !== "frame" && holdsRows(site, value);
    if (isSequence || (isUnknown(value) && value.library)) note(site, "across");
  }

  tests(site: Site, value: Value): void {
    watchValues(site, "if", [value]);
  }

  yields(site: Site, form: "Yield" | "YieldFrom", value: Value): void {
    // The evaluator gives up on what is yielded, so we keep a copy.
    const copy = (each: Value): Value => {
      if (each.kind === "frame") return derive(site, each, tableOf(site, each), "fresh");
      return isUnknown(each) ? each : giveUp();
    };
    const copies = attempt(() => (form === "Yield" ? [value] : items(site, value)).map(copy));
    this.yielded.push(...[copies ?? unknownAt(site, "it is no frame or series")].flat());
  }

  note({ at }: Site, what: keyof Notes): void {
    this.notes[what] ??= at;
  }

  operands(site: Site, operator: string, samples: readonly Value[]): void {
    watchOperands(site, operator, samples);
  }
}
