import type { Stage } from '../../stage/stage';
import type { PictureCalls } from '../picture-protocol';
import type { Clock } from './clock';
import { findHazards } from './hazards';

/** Their looks are not in the DOM. */
const OPAQUE_ELEMENTS = 'canvas, video, iframe, object, embed';

function hashOf(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

/** Sums up all that decides how a page looks, so that a second copy of it can take some of the pictures. */
export class Fingerprint {
  private markup?: { revision: number; hash: number };
  private hasHazards?: boolean;

  constructor(private readonly clock: Clock) {}

  async take(): Promise<string | null> {
    const { scopes, animations, randomDraws } = this.clock;
    if (scopes.find(OPAQUE_ELEMENTS).length > 0) return null;
    this.hasHazards ??= (await findHazards(this.clock)).length > 0;
    if (this.hasHazards) return null;
    const { revision } = scopes;
    if (this.markup?.revision !== revision) {
      const parts = scopes
        .all()
        .map((root) => ('host' in root ? root.innerHTML : root.documentElement.outerHTML));
      this.markup = { revision, hash: hashOf(parts.join()) };
    }
    return `${this.markup.hash} ${randomDraws} ${hashOf(animations.describe())}`;
  }
}

export function pictureCalls(clock: Clock, _stage: Stage): PictureCalls {
  const fingerprint = new Fingerprint(clock);
  return { fingerprint: () => fingerprint.take() };
}
