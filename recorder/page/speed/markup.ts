import { Digest, digestOf } from './digest';
import { ADDITIONS_TAG } from './additions';
import { type ClockedPage, stepOf } from './page';

/** What a slide can hold that others use. */
const SHARED = 'style, link, svg [id], .step';

function startTag(element: Element): string {
  return `<${element.localName} ${[...element.attributes].map(({ name, value }) => `${name}=${value}`).join()}>`;
}

/** A digest of the page's markup, in which a slide that keeps changing counts only while it is in view. */
export class Markup {
  private readonly digests = new WeakMap<Element, string>();
  /** The steps whose content has changed since the first digest. */
  private readonly restless = new WeakSet<Element>();
  private around?: { digest: string; steps: HTMLElement[] };
  private hasBegun = false;

  constructor(private readonly scopes: ClockedPage['scopes']) {
    scopes.onMutation(({ target, type }) => {
      const step = stepOf(target);
      if (!step || (step === target && type === 'attributes') || step.parentElement?.closest('.step'))
        this.around = undefined;
      if (!step || (step === target && type === 'attributes')) return;
      for (let at: Element | undefined | null = step; at; at = at.parentElement?.closest('.step'))
        this.digests.delete(at);
      if (this.hasBegun) this.restless.add(step);
    });
  }

  /** `matters` says whether a slide's content can show. */
  digest(matters: (step: HTMLElement) => boolean): string {
    this.hasBegun = true;
    this.around ??= this.readAround();
    const digest = new Digest().addText(this.around.digest);
    for (const step of this.around.steps) {
      if (this.restless.has(step) && !step.querySelector(SHARED) && !matters(step)) continue;
      if (!this.digests.has(step)) this.digests.set(step, digestOf(step.innerHTML));
      digest.addText(this.digests.get(step)!);
    }
    for (const root of this.scopes.all()) {
      const step = root === document ? undefined : stepOf(root);
      if (root === document || (step && !matters(step))) continue;
      digest.addText(digestOf('host' in root ? root.innerHTML : (root.documentElement?.outerHTML ?? '')));
    }
    return String(digest);
  }

  /** All but the content of the steps. */
  private readAround(): { digest: string; steps: HTMLElement[] } {
    const steps: HTMLElement[] = [];
    const textOf = (node: Node): string => {
      if (!(node instanceof Element)) return node.nodeValue ?? '';
      if (node.localName === ADDITIONS_TAG) return '';
      if (node.matches('script, style')) return startTag(node);
      if (node.classList.contains('step')) return (steps.push(node as HTMLElement), startTag(node));
      return `${startTag(node)}${[...node.childNodes].map(textOf).join('')}</>`;
    };
    return { digest: digestOf(textOf(document.documentElement)), steps };
  }
}
