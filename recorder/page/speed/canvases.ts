import { Digest } from './digest';
import { watchCalls } from './watch-calls';

const CONTEXTS = [
  'CanvasRenderingContext2D',
  'OffscreenCanvasRenderingContext2D',
  'WebGLRenderingContext',
  'WebGL2RenderingContext',
];
const PAINTS = ['Path2D', 'CanvasGradient', 'CanvasPattern'];
/** All but the calls that only ask. */
const DRAWING_CALLS = /^(?!get|is[A-Z]|measure|read|check)/;

/**
 * What has been drawn on each canvas, as a digest of the calls that drew it. Reading the pixels back would cost
 * nearly as much as a picture, and WebGL's are gone once they are shown.
 */
export class Canvases {
  private readonly digests = new WeakMap<object, Digest>();
  /** Those that are drawn on out of this class's sight: by a worker, or through an interface that it does not watch. */
  private readonly unwatched = new WeakSet<object>();

  /** `timeNow` stands for the state of a source that moves by itself, such as a video. */
  constructor(private readonly timeNow: () => number) {}

  install(realm: Window & typeof globalThis): void {
    const prototypeOf = (name: string): object | undefined => Reflect.get(realm, name)?.prototype;
    for (const name of CONTEXTS) {
      watchCalls(prototypeOf(name), DRAWING_CALLS, (context, call, args) =>
        this.note((context as CanvasRenderingContext2D).canvas ?? context, call, args),
      );
    }
    for (const name of PAINTS) watchCalls(prototypeOf(name), /./, (...call) => this.note(...call));
    watchCalls(prototypeOf('HTMLCanvasElement'), /^(width|height)$/, (...call) => this.note(...call));
    watchCalls(prototypeOf('HTMLCanvasElement'), /^(getContext|transferControl)/, (canvas, _, [kind]) => {
      if (!/2d|webgl/.test(String(kind))) this.unwatched.add(canvas);
    });
  }

  /** Nothing for a canvas of which it cannot be told. */
  stateOf(canvas: Element): string | undefined {
    return this.unwatched.has(canvas) ? undefined : String(this.digests.get(canvas) ?? '');
  }

  private note(target: object, call: string, args: unknown[]): void {
    let digest = this.digests.get(target);
    if (!digest) this.digests.set(target, (digest = new Digest()));
    digest.addWord(call.length).addWord(call.charCodeAt(0));
    for (const value of args) this.addValue(digest, value, target);
  }

  private addValue(digest: Digest, value: unknown, target: object): void {
    if (typeof value === 'number') digest.addNumber(value);
    else if (typeof value !== 'object' || !value) digest.addText(String(value));
    else if (ArrayBuffer.isView(value)) digest.addBytes(value);
    else if (Array.isArray(value)) for (const each of value) this.addValue(digest, each, target);
    else if (this.unwatched.has(value)) this.unwatched.add(target);
    else if (this.digests.has(value)) digest.add(this.digests.get(value)!);
    else if ('colorSpace' in value && 'data' in value) this.addValue(digest, value.data, target);
    else digest.addNumber(this.timeNow());
  }
}
