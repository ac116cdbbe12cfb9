const SLIDE = '<h1>A heading</h1><p>Some words that wrap over two lines, as on a slide of a talk.</p>';

/** The HTML of `count` steps in a square, with the ids `s0`, `s1` and so on. */
export function gridOfSlides(count: number): string {
  const columns = Math.ceil(Math.sqrt(count));
  const steps = Array.from({ length: count }, (_, index) => {
    const place = `data-x="${(index % columns) * 1000}" data-y="${Math.floor(index / columns) * 700}"`;
    return `<div id="s${index}" class="step" ${place} data-rotate="${index % 7 === 3 ? 10 : 0}">${SLIDE}</div>`;
  });
  return steps.join('\n');
}
