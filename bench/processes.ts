// What Linux tells of running processes.
import { readdirSync, readFileSync } from 'node:fs';

/** Empty for a process that has just ended. */
function procFile(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

export function treeOf(pid: string): string[] {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => procFile(`${pid}/task/${task}/children`).match(/\d+/g) ?? [],
    );
    return [pid, ...children.flatMap(treeOf)];
  } catch {
    return [];
  }
}

export function ticksOf(pid: string): number {
  const [user, system] = procFile(`${pid}/stat`)
    .replace(/^.*\) /, '')
    .split(' ')
    .slice(11, 13);
  return Number(user ?? 0) + Number(system ?? 0);
}

/** The proportional set size, so that shared pages count once. */
export function memoryMb(pid: string): number {
  return Number(/^Pss:\s+(\d+)/m.exec(procFile(`${pid}/smaps_rollup`))?.[1] ?? 0) / 1024;
}
