/** Lists what a hint would change in the result of a call that has none. A fix is safe if this finds nothing. */
import { isUnknown } from "../checker/domain/values.js";
import type { Application } from "../checker/udf/applications.js";
import type { Result } from "../checker/udf/results.js";
import { toSimpleString } from "../emit/simple.js";
import { lineName } from "../schema/source.js";
import { familyOf, sameType } from "../schema/types.js";
import { levelsOf, type ProposedHint } from "./proposal.js";
import { columnPhrase, listed } from "./wording.js";

type Change = string | false | undefined;

const whyMasked = "which Spark 4 puts in a nullable integer column when the frame also has text";

/** Without a hint, a frame of up to 1,000 rows is one batch. With one, Spark splits it as it likes. */
function batchChanges({ api, body: { notes }, callable }: Application): Change[] {
  const byBatch = !api.gives?.startsWith("group") && api.gives !== "value";
  return [
    byBatch &&
      notes.across &&
      `${lineName(notes.across)} works across rows, so the values depend on how Spark cuts them into batches`,
    byBatch &&
      !notes.across &&
      notes.opaque &&
      `${lineName(notes.opaque)} may work across rows, and then the values depend on the batches`,
    api.shortcuts &&
      notes.widened &&
      `${lineName(notes.widened)} can tell an integer from a float, and a nullable integer is a float only in the batches that have a null`,
    notes.masked && `${lineName(notes.masked)} can tell NaN from pd.NA, ${whyMasked}`,
    notes.writes && "it changes something outside itself, which would no longer happen on the driver",
    callable.closure?.node.kind === "FunctionDef" &&
      !callable.closure.role &&
      callable.closure.node.decorators.length > 0 &&
      "its decorator may read the hint",
  ];
}

function typeChanges({ api, sample, byValue }: Application, result: Result): Change[] {
  const ofColumns = result.columns.flatMap((column, at): Change[] => {
    const { type = "void", traits } = column;
    const subject = columnPhrase(result, column);
    const sampled = sample?.columns[at]?.type;
    const staysInteger = traits.widens && sampled === "double";
    return [
      sampled &&
        !sameType(sampled, type) &&
        !staysInteger &&
        `${subject} would be ${toSimpleString(type)}, and the sample makes it ${toSimpleString(sampled)}`,
      !sampled &&
        traits.unsettled &&
        `${subject} would always be ${toSimpleString(type)}, and now its type depends on the sample`,
      traits.masked && type === "boolean" && `${subject} would be null, not false, for pd.NA, ${whyMasked}`,
      api.shortcuts &&
        familyOf(type) === "decimal" &&
        `${subject} would be decimal(38,18), and in a small frame it has the digits of its values`,
    ];
  });
  return [
    ...ofColumns,
    isUnknown(byValue) &&
      "Spark samples it with single values, and the type that it gives for those is not known",
  ];
}

function indexChanges(found: Application, result: Result, hint: ProposedHint): Change[] {
  const { api, index, keys = [] } = found;
  if (api.keepsIndex || (api.gives === "batch" && hint.kind === "series")) return [];
  const isGrouped = api.gives?.startsWith("group");
  const restarts =
    !isGrouped && result.rows === "renumbered" && "its index would start again from 0 in each batch";
  const nullKey = keys.find(({ traits }) => traits.someNull);
  const ofKeys =
    nullKey && `the job would raise on a small frame that has a null in ${listed([nullKey.label])}`;
  if (hint.index.length > 0) {
    const named = (levelsOf(found, result) ?? []).flatMap(({ label }) => label ?? []);
    return [
      restarts,
      ofKeys,
      named.length > 0 && hint.index[0]?.[0] === null && `the index would lose its names: ${listed(named)}`,
    ];
  }
  if (api.gives === "group") return ["the group keys would be lost from the index"];
  // A new default index numbers the same rows in the same order.
  const isSame =
    !isGrouped &&
    index === "counts" &&
    result.rows === "whole" &&
    !/default_index_type/.test(found.at.source.text);
  return [!isSame && "the index would be replaced by 0, 1, 2..."];
}

function nameChanges({ api, isOfSeries }: Application, result: Result, hint: ProposedHint): Change[] {
  const { columns, rows } = result;
  const numbered = hint.kind === "frame" ? columns.filter(({ label }) => typeof label !== "string") : [];
  const name = columns[0]?.label;
  return [
    numbered.length > 0 && `the labels ${listed(numbered.map(({ label }) => label))} would become text`,
    api.gives === "batch" && hint.kind === "series" && name !== null && "the series would lose its name",
    api.gives === "group" && hint.kind === "scalar" && !isOfSeries && 'the series would be named "0"',
    api.needs &&
      api.route !== "mapInPandas" &&
      rows === "part" &&
      `it may drop rows, which ${api.title} does not allow`,
  ];
}

export function changesOf(found: Application, result: Result, hint: ProposedHint): string[] {
  return [
    ...batchChanges(found),
    ...typeChanges(found, result),
    ...indexChanges(found, result, hint),
    ...nameChanges(found, result, hint),
  ].filter((change) => typeof change === "string");
}
