// The decks that `select.ts` makes for itself.
import { deckHtml } from '../e2e/support/decks';
import type { Site } from '../e2e/support/site';
import { gridOfSlides } from './grid-of-slides';
import type { NamedDeck } from './outside-decks';

const LOOK = `body { min-height: 100vh; background: radial-gradient(#f0f0f0, #bebebe) }
.step { border-radius: 10px; box-shadow: 0 2px 24px #0005; text-shadow: 0 2px 2px #0003; opacity: 0.4 }
.step.active { opacity: 1 } #overview { display: none }`;
const FLOORS = 3;
const SLIDES_A_FLOOR = 10;
const RADIUS_PX = 1400;
const OVERVIEW = '<div id="overview" class="step" data-x="2500" data-y="1400" data-scale="7"></div>';

/** Rings of translucent slides, one above the other, so that from each slide most of the others are in view. */
function tower(): string {
  const steps = Array.from({ length: FLOORS * SLIDES_A_FLOOR }, (_, index) => {
    const degrees = (360 * index) / SLIDES_A_FLOOR;
    const [x, z] = [Math.sin, Math.cos].map((part) =>
      Math.round(RADIUS_PX * part((degrees * Math.PI) / 180)),
    );
    const y = Math.floor(index / SLIDES_A_FLOOR) * 600;
    return `<div class="step" data-x="${x}" data-y="${y}" data-z="${z}" data-rotate-y="${degrees}"
      style="background: hsl(${index * 47} 80% 80%)"><h1>Point ${index + 1}</h1><p>Words on a slide.</p></div>`;
  });
  return steps.join('\n');
}

/** Writes a 3D deck and a flat one into a site. */
export function writeDecks(site: Site): NamedDeck[] {
  return Object.entries({ tower: tower(), grid: `${OVERVIEW}\n${gridOfSlides(30)}` }).map(
    ([name, steps]) => ({
      name,
      path: site.write(`${name}.html`, deckHtml(steps, { css: LOOK })),
    }),
  );
}
