// Peak memory of all the processes of a recording, for a talk of 3 minutes and one of 30. Linux only. Build first.
// Usage: tsx bench/record-memory.ts [WxH] [SHORT_MINUTES]
import { sum } from '../deck/numbers';
import { Site } from '../e2e/support/site';
import { memoryMb, treeOf } from './processes';
import { SLIDE_MS, startRecording, talkHtml } from './record-talk';

const SAMPLE_MS = 500;
const [size = '640x360', shortMinutes = '3'] = process.argv.slice(2);

async function peakMb(site: Site, minutes: number): Promise<number> {
  const deck = site.write('talk.html', talkHtml(Math.round((minutes * 60_000) / SLIDE_MS)));
  const { pid, ended } = startRecording(deck, site.path('talk.mp4'), size);
  let mostMb = 0;
  const sampler = setInterval(
    () => (mostMb = Math.max(mostMb, sum(treeOf(String(pid)).map(memoryMb)))),
    SAMPLE_MS,
  );
  await ended.finally(() => clearInterval(sampler));
  return Math.round(mostMb);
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
