/** As in 100,000. `toLocaleString` would first load its locale, which takes longer than compiling a hint. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");
}
