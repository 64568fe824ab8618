/** This lists every rule, in the order of the manual. A new one needs a file in rules/ and a name here. */
import type { Rule } from "./rule.js";
import { columnMismatch } from "./rules/column-mismatch.js";
import { droppedColumns } from "./rules/dropped-columns.js";
import { droppedIndex } from "./rules/dropped-index.js";
import { ignoredHint } from "./rules/ignored-hint.js";
import { invalidSchema } from "./rules/invalid-schema.js";
import { nameClash } from "./rules/name-clash.js";
import { noHint } from "./rules/no-hint.js";
import { refusedHint } from "./rules/refused-hint.js";
import { removedAlias } from "./rules/removed-alias.js";
import { riskyType } from "./rules/risky-type.js";
import { swappedZip } from "./rules/swapped-zip.js";
import { syntaxError } from "./rules/syntax-error.js";
import { typeMismatch } from "./rules/type-mismatch.js";
import { unnamedColumns } from "./rules/unnamed-columns.js";
import { unsupportedReturn } from "./rules/unsupported-return.js";
import { unusableHint } from "./rules/unusable-hint.js";
import { wrongHintKind } from "./rules/wrong-hint-kind.js";
import { wrongSample } from "./rules/wrong-sample.js";

export const rules: readonly Rule[] = [
  noHint,
  ignoredHint,
  droppedIndex,
  unnamedColumns,
  swappedZip,
  removedAlias,
  unusableHint,
  riskyType,
  droppedColumns,
  refusedHint,
  wrongHintKind,
  nameClash,
  columnMismatch,
  typeMismatch,
  unsupportedReturn,
  wrongSample,
  invalidSchema,
  syntaxError,
];
