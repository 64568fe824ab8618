/** An error for a build tool to print. Its stack would show only our own code, so it has none. */
export function plainError(message: string): Error {
  return Object.assign(new Error(message), { stack: "" });
}
