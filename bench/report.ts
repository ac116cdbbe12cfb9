import { cpus } from 'node:os';

export function median(values: readonly number[]): number {
  return values.toSorted((one, other) => one - other)[Math.floor(values.length / 2)]!;
}

/** Prints whether a goal is met, and makes the run fail if it is not. */
export function goal(text: string, isMet: boolean): void {
  console.log(`${isMet ? 'met   ' : 'MISSED'} ${text}`);
  if (!isMet) process.exitCode = 1;
}

export function printMachine(): void {
  console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
}
