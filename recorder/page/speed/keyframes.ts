import { digestOf } from './digest';
import type { Root } from './page';

/** Properties that move nothing but the element's own paint. The first four are a keyframe's own fields. */
const PAINT_ONLY =
  /^(offset|computedOffset|easing|composite|transform\w*|translate|rotate|scale|opacity|visibility|\w*[cC]olor|background\w*|\w*Shadow|filter|fill\w*|stroke\w*)$/;

/** Those of them that leave it where it is, and as large. */
const COLOUR_ONLY = /^(offset|computedOffset|easing|composite|opacity|visibility|\w*[cC]olor|background\w*)$/;

export interface Keyframes {
  digest: string;
  isPaintOnly: boolean;
  /** Whether they can change what room the element covers. */
  reshapes: boolean;
}

/** What the animations on each element run through. How far each has got is for the clock to say. */
export class KeyframeReader {
  private known = new WeakMap<Animation, Keyframes>();

  /** To be called when a script may have changed them. */
  forget(): void {
    this.known = new WeakMap();
  }

  read(roots: Root[]): Map<Element, Keyframes> {
    const found = new Map<Element, Keyframes>();
    for (const animation of roots.flatMap((root) => root.getAnimations())) {
      const effect = animation.effect as KeyframeEffect | null;
      if (!effect?.target) continue;
      const own = this.known.get(animation) ?? this.describe(effect);
      this.known.set(animation, own);
      const other = found.get(effect.target);
      found.set(effect.target, {
        digest: other ? digestOf(other.digest + own.digest) : own.digest,
        isPaintOnly: own.isPaintOnly && other?.isPaintOnly !== false,
        reshapes: own.reshapes || other?.reshapes === true,
      });
    }
    return found;
  }

  private describe(effect: KeyframeEffect): Keyframes {
    const frames = effect.getKeyframes();
    const names = frames.flatMap((frame) => Object.keys(frame));
    return {
      digest: digestOf(JSON.stringify([frames, effect.composite])),
      isPaintOnly: names.every((name) => PAINT_ONLY.test(name)),
      reshapes: !names.every((name) => COLOUR_ONLY.test(name)),
    };
  }
}
