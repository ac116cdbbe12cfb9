// Peak memory of all the processes of a recording, for a talk of 3 minutes and one of 30. Linux only. Build first.
// Usage: tsx bench/record-memory.ts [WxH] [SHORT_MINUTES]
import { readdirSync, readFileSync } from 'node:fs';
import { Site } from '../e2e/support/site';
import { SLIDE_MS, startRecording, talkHtml } from './record-talk';

const SAMPLE_MS = 500;
const [size = '640x360', shortMinutes = '3'] = process.argv.slice(2);

/** The proportional set size of a process and all below it, so that shared pages count once. */
function treeKb(pid: string): number {
  try {
    const ownKb = Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))?.[1] ?? 0);
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    );
    return children.reduce((totalKb, child) => totalKb + treeKb(child), ownKb);
  } catch {
    // It has just ended.
    return 0;
  }
}

async function peakMb(site: Site, minutes: number): Promise<number> {
  const deck = site.write('talk.html', talkHtml(Math.round((minutes * 60_000) / SLIDE_MS)));
  const { pid, ended } = startRecording(deck, site.path('talk.mp4'), size);
  let peakKb = 0;
  const sampler = setInterval(() => (peakKb = Math.max(peakKb, treeKb(String(pid)))), SAMPLE_MS);
  await ended.finally(() => clearInterval(sampler));
  return Math.round(peakKb / 1024);
}

const site = await Site.start();
try {
  const minutes = Number(shortMinutes);
  const [shortMb, longMb] = [await peakMb(site, minutes), await peakMb(site, 10 * minutes)];
  console.table({
    [`${minutes} minutes`]: { 'peak MB': shortMb, ratio: 1 },
    [`${10 * minutes} minutes (goal: 1.5)`]: { 'peak MB': longMb, ratio: +(longMb / shortMb).toFixed(2) },
  });
} finally {
  site.close();
}
