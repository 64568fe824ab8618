/** By character code: 1 if it can go on an ASCII name, 2 if it can start one too. */
export const inNames = new Uint8Array(128).fill(1, 48, 58).fill(2, 65, 91).fill(2, 95, 96).fill(2, 97, 123);
