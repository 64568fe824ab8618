/** Runs the body of a function that Spark applies, on a stand-in for its rows, and undoes it. Start reading here. */
import type { CallSite, Site } from "../../domain/context.js";
import { isExhaustion, tooComplex } from "../../domain/limits.js";
import { attempt, giveUp, isRefusal, items, tableOf, unknownAt } from "../../domain/modelling.js";
import type { Rows, TableColumn } from "../../domain/table.js";
import { unknown } from "../../domain/unknown.js";
import { isUnknown, none, type Unknown, type Value } from "../../domain/values.js";
import { Worklist } from "../../domain/worklist.js";
import { derive } from "../../libraries/pandas/derive.js";
import type { Operation } from "../../libraries/pandas/series-operations.js";
import { isChoice, joinOptions } from "./choices.js";
import { casted, operated } from "./columns.js";
import { watchFrame, watchValues } from "./masked.js";
import {
  arrayOperator,
  attributeModel,
  callModel,
  itemModel,
  noteDtypes,
  picksByPlace,
  setModel,
  staysInRow,
} from "./models.js";
import { holdsRows, note, notePrinted, type Notes, type NotingHooks } from "./notes.js";
import { textOfParts } from "./traits.js";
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
  const body = new Body();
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
  return {
    result: result ?? unknownAt(site, "hint2schema does not model what the function returns"),
    notes: body.notes,
  };
}

/** What a model gives, or else what the evaluator does. */
function modelled(site: Site, model: () => Value, usual: () => Value): Value {
  // Any of these may raise for some row.
  site.env.run.raisePoints++;
  const own = attempt(() => ({ value: model() }));
  return !own ? usual() : !isUnknown(own) ? own.value : isRefusal(own) ? own : usual();
}

function once(usual: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= usual());
}

class Body implements NotingHooks {
  readonly notes: Notes = {};
  readonly yielded: Value[] = [];

  call(called: Value, call: CallSite, usual: () => Value): Value {
    if (called.kind === "function") return usual();
    const given = [...call.args, ...call.keywords.values()];
    const receiver = called.kind === "method" ? called.receiver : none;
    const hasRows = [receiver, ...given].some((each) => holdsRows(call, each));
    if (hasRows && !staysInRow(called, call)) note(call, "across");
    if (called.kind === "method") watchFrame(call, called.name, receiver);
    watchValues(call, called.kind === "ref" ? called.name : "call", [receiver, ...given]);
    const plain = once(usual);
    const result = modelled(call, () => (call.partial ? giveUp() : callModel(called, call, plain)), plain);
    return this.watched(call, hasRows, result);
  }

  attribute(site: Site, owner: Value, name: string, usual: () => Value): Value {
    const hasRows = holdsRows(site, owner);
    if (hasRows && /^(?:shape|size|empty|hasnans|is_unique)$/.test(name)) note(site, "across");
    if (hasRows && /^dtypes?$/.test(name) && owner.kind === "frame") noteDtypes(site, owner);
    return this.watched(
      site,
      hasRows,
      modelled(site, () => attributeModel(site, owner, name), usual),
    );
  }

  item(site: Site, owner: Value, key: Value, usual: () => Value): Value {
    const hasRows = holdsRows(site, owner);
    if (hasRows && picksByPlace(owner, key)) note(site, "across");
    return this.watched(
      site,
      hasRows,
      modelled(site, () => itemModel(site, owner, key), usual),
    );
  }

  operator(site: Site, operator: string, operands: readonly Value[], usual: () => Value): Value {
    const plain = once(usual);
    const hasRows = operands.some((each) => holdsRows(site, each));
    if (hasRows && /in$/.test(operator) && operands[1]?.kind === "frame" && operands[1].form !== "frame") {
      note(site, "across");
    }
    watchValues(site, operator, operands);
    const isColumnar = operands.some(({ kind }) => kind === "frame") && !/^(?:not|is|in)/.test(operator);
    const model = (): Value =>
      isColumnar ? arrayOperator(site, operator, operands) : valueOperator(site, operator, operands, plain);
    return this.watched(site, hasRows, modelled(site, model, plain));
  }

  text(site: Site, parts: readonly Value[], usual: () => Value): Value {
    notePrinted(site, parts);
    watchValues(site, "text", parts);
    if (parts.some((each) => holdsRows(site, each))) note(site, "across");
    return isUnknown(usual()) ? textOfParts([...parts, none]) : usual();
  }

  setItem(site: Site, owner: Value, key: Value, value: Value): boolean {
    return attempt(() => (setModel(site, owner, key, value), true)) === true;
  }

  iterates(site: Site, value: Value): void {
    if (
      value.kind === "frame"
        ? value.form !== "frame" && holdsRows(site, value)
        : isUnknown(value) && value.library
    ) {
      note(site, "across");
    }
  }

  tests(site: Site, value: Value): void {
    watchValues(site, "if", [value]);
  }

  yields(site: Site, form: "Yield" | "YieldFrom", value: Value): void {
    // The evaluator gives up on what is yielded, so we keep a copy.
    const copy = (each: Value): Value =>
      each.kind === "frame"
        ? derive(site, each, tableOf(site, each), "fresh")
        : isUnknown(each)
          ? each
          : giveUp();
    const copies = attempt(() => (form === "Yield" ? [value] : items(site, value)).map(copy));
    this.yielded.push(
      ...(Array.isArray(copies) ? copies : [copies ?? unknownAt(site, "it is no frame or series")]),
    );
  }

  operate(site: Site, rows: Rows, operation: Operation): TableColumn {
    return operated(site, rows, operation);
  }

  cast(site: Site, rows: Rows, column: TableColumn, to: Value): TableColumn {
    return casted(site, rows, column, to);
  }

  /** What we lose track of may be anything about any of the rows. */
  private watched(site: Site, hasRows: boolean, result: Value): Value {
    if (hasRows && isUnknown(result) && !isChoice(result)) note(site, "opaque");
    return result;
  }
}
