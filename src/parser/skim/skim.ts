/** Skimming a module leaves only its return annotations, and the ways in which it uses each name. */

export const Role = {
  /** The name stands on its own, as `a` does in `a.b`. */
  variable: 1,
  /** The name is taken from something else, as `b` is in `a.b` and in `from a import b`. */
  member: 2,
  /** The name may be given any value: as a target, a parameter, a function, a decorated class or an alias. */
  assigned: 4,
} as const;

export const hashStart = 0x811c9dc5 | 0;
export const hashPrime = 0x01000193;

export function hashOf(name: string): number {
  let hash = hashStart;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), hashPrime);
  return hash;
}

export class Skim {
  /** The distinct texts of the return annotations. */
  readonly returns = new Set<string>();
  private readonly roles = new Map<number, number>();

  add(hash: number, role: number): void {
    const known = this.roles.get(hash) ?? 0;
    if ((known | role) !== known) this.roles.set(hash, known | role);
  }

  /**
   * Whether the name has one of the roles. A star import uses the name `*`. Names are kept as hashes, so the
   * answer can be a wrong yes, but never a wrong no.
   */
  uses(name: string, roles: number): boolean {
    return ((this.roles.get(hashOf(name)) ?? 0) & roles) !== 0;
  }
}
