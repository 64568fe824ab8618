/** `.str`, `.dt`, `.loc` and `.iloc`. pandas-on-Spark has them too. */
import { giveUp, known } from "../../domain/modelling.js";
import type { ObjectModel } from "../../domain/protocol.js";
import { type LibraryObject, ref } from "../../domain/values.js";
import { objectModel, ownerOf } from "../common/object-model.js";
import { locate, setLocated } from "./selection.js";
import { accessorSignature, elementwise, mapped } from "./series.js";

const ofValues = objectModel({
  attribute(site, accessor, name) {
    const frame = ownerOf(site, accessor);
    return elementwise(site, frame, known(accessorSignature(frame, `${accessor.of}.${name}`)), name);
  },
  method(accessor, name, call) {
    const frame = ownerOf(call, accessor);
    // The labels of columns are few, and known, so their text can be worked out.
    if (
      frame.form === "index" &&
      /^(?:lower|upper|strip|title|capitalize)$/.test(name) &&
      call.args.length === 0
    ) {
      return mapped(call, frame, ref(`builtins.str.${name}`));
    }
    const signature = accessorSignature(frame, `${accessor.of}.${name}`, call);
    // Whatever its options are, a test of text can select rows.
    const isTest = accessor.of === "str" && /^(?:contains|startswith|endswith|match|fullmatch)$/.test(name);
    return elementwise(call, frame, signature ?? (isTest ? "" : giveUp()), name);
  },
});

export const accessorModels: Record<string, ObjectModel<LibraryObject>> = {
  str: ofValues,
  dt: ofValues,
  loc: objectModel({
    selects: true,
    item: (site, accessor, key) => locate(site, ownerOf(site, accessor), key, false),
    setItem: (site, accessor, key, value) => setLocated(site, ownerOf(site, accessor), key, value),
  }),
  iloc: objectModel({
    selects: true,
    item: (site, accessor, key) => locate(site, ownerOf(site, accessor), key, true),
  }),
};
