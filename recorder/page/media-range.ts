/** Where the range in a media address such as `clip.mp4#t=5,7` or `#t=npt:,1:30` ends, in seconds; or `Infinity`. */
export function rangeEndOf(address: string): number {
  const range = new URLSearchParams(address.split('#')[1]).getAll('t').at(-1) ?? '';
  const match = /^(?:npt:)?([\d:.]*),([\d:.]+)$/.exec(range);
  if (!match) return Infinity;
  const [start, end] = match
    .slice(1)
    .map((time) => time.split(':').reduce((seconds, part) => seconds * 60 + Number(part), 0));
  return end! > start! ? end! : Infinity;
}
