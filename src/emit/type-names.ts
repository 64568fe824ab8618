import { atomicNames, type TypeNames } from "../schema/atomic-types.js";
import type { AtomicType, UserType } from "../schema/types.js";

export function namesOf(type: AtomicType | UserType): TypeNames {
  // The type is written into code, so a caller's stray string must not pass for one.
  const names = typeof type === "string" ? atomicNames(type) : userTypeNames(type);
  if (!names) throw new TypeError(`Not a type that hint2schema can write: ${JSON.stringify(type)}`);
  return names;
}

function userTypeNames({ pyClass }: UserType): TypeNames | undefined {
  const name = /(?:^|\.)([A-Za-z_]\w*)$/.exec(pyClass)?.[1];
  return name ? { sql: name.replace(/UDT$/, "").toLowerCase(), python: `${name}()` } : undefined;
}
