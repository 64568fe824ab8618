import { parseModule } from "../../src/parser/index.js";

/** Resolves `\N{...}` escapes, which CPython's tree no longer shows. */
function withNamesResolved(node, names) {
  const resolve = (parts) => {
    const result = [];
    for (const each of parts) {
      const part = each.kind === "NamedCharacter" ? names[each.name] : each;
      if (typeof part === "string" && typeof result.at(-1) === "string") result.push(result.pop() + part);
      else result.push(part);
    }
    return result;
  };
  if (node.kind === "Field") return { ...node, spec: node.spec && resolve(node.spec) };
  return node.kind === "Interpolation" ? { ...node, parts: resolve(node.parts) } : node;
}

function tagged(value) {
  if (typeof value === "bigint") return { int: value.toString(16) };
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return { float: bytes.toString("hex") };
}

function difference(ours, theirs, names) {
  if (theirs === null || typeof theirs !== "object") {
    return ours === theirs
      ? undefined
      : `: ${String(ours).slice(0, 80)} is not ${String(theirs).slice(0, 80)}`;
  }
  if (typeof ours === "bigint" || typeof ours === "number") return difference(tagged(ours), theirs, names);
  if (ours === null || typeof ours !== "object") return `: ${ours} is not a node`;
  if (Array.isArray(theirs) && ours.length !== theirs.length) {
    return `: ${ours.length} items, not ${theirs.length}`;
  }
  let node = withNamesResolved(ours, names);
  if (theirs.kind === "Constant" && node.parts?.length === 1 && ours.parts.some((part) => part.name)) {
    node = { ...node, kind: "Constant", value: node.parts[0] };
  }
  for (const key in theirs) {
    const found = difference(node[key], theirs[key], names);
    if (found) return `.${key}${found}${/ at \d+$/.test(found) || !node.kind ? "" : ` at ${node.start}`}`;
  }
  return undefined;
}

/** How our parse of a text differs from what test/cpython/trees.py made of it; undefined if it does not. */
export function disagreement(text, cpython) {
  const { body, errors } = parseModule(text);
  if (errors.length > 0) return `refused at ${errors[0].start}: ${errors[0].message}`;
  return difference(body, cpython.body, cpython.names);
}
