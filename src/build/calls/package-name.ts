export const packageName = "hint2schema";

/** Whether a module can import the package. One that cannot is not parsed. */
export function namesPackage(code: string): boolean {
  return /["'`]hint2schema["'`]/.test(code);
}
