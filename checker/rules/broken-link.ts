import { decodePath } from '../../deck/assets/paths';
import { supports } from '../../deck/fields/support';
import {
  type Finding,
  lineWith,
  optsOut,
  type CheckedSlide,
  slideAround,
  type Subject,
} from '../findings/finding';
import type { Check } from '../findings/rule';

const GOTO_ATTRIBUTES = ['data-goto', 'data-goto-next', 'data-goto-prev'];

function adviceFor({ slides }: Subject, target: string, prefix = ''): string {
  const plain = (id: string): string => id.toLowerCase().replace(/[#/\s_-]/g, '');
  const alike = slides.find(({ element }) => plain(element.id) === plain(target));
  return alike ? `Write "${prefix}${alike.element.id}".` : 'Use the id of a step, or remove it.';
}

function inAttributes(subject: Subject, slide: CheckedSlide, indexById: Map<string, number>): string[] {
  const { slides, deck } = subject;
  const { attributes } = slide.step;
  const faults: string[] = [];
  const checkJump = (name: string, target: string): void => {
    if (!Number.isNaN(Number(target))) {
      if (slides[target as unknown as number]) return;
      faults.push(
        `${name} leads to step number "${target}", but they run from 0 to ${slides.length - 1}. Use an id.`,
      );
    } else if (!indexById.has(target)) {
      faults.push(`${name} leads to "${target}", which is no step. ${adviceFor(subject, target)}`);
    }
  };
  if (supports(deck, 'data-goto')) {
    for (const name of GOTO_ATTRIBUTES) if (attributes[name] !== undefined) checkJump(name, attributes[name]);
    const keys = attributes['data-goto-key-list']?.split(' ') ?? [];
    const targets = attributes['data-goto-next-list']?.split(' ') ?? [];
    if (keys.length === targets.length) {
      for (const target of new Set(targets)) if (target) checkJump('data-goto-next-list', target);
    } else {
      faults.push(
        `data-goto-key-list has ${keys.length} entries and data-goto-next-list ${targets.length}, so neither counts. Give each key one step, with single spaces between.`,
      );
    }
  }
  const anchor = supports(deck, 'data-rel-to') && attributes['data-rel-to'];
  if (anchor && !indexById.has(anchor)) {
    faults.push(`data-rel-to names "${anchor}", which is no step. ${adviceFor(subject, anchor)}`);
  } else if (anchor && indexById.get(anchor)! >= slides.indexOf(slide)) {
    faults.push(`data-rel-to names "${anchor}", which does not come before this step. Name an earlier one.`);
  }
  return faults;
}

function isBroken(href: string, indexById: Map<string, number>): boolean {
  const id = decodePath(href.replace(/^#\/?/, ''));
  if (!id || indexById.has(id)) return false;
  // Without the slash it may be an ordinary link to a place in the page.
  if (href.startsWith('#/')) return true;
  return !/^(top$|!)/i.test(id) && !document.getElementById(id) && !document.getElementsByName(id)[0];
}

/** Jumps, anchors and links that lead to no step. `code` is all of the deck's scripts. */
function findBrokenLinks(subject: Subject, code: string): Finding[] {
  const indexById = new Map(
    subject.slides.map(({ element }, index) => [element.id, index] as const).reverse(),
  );
  const findings = subject.slides.flatMap((slide) =>
    inAttributes(subject, slide, indexById).map((message): Finding => ({
      rule: 'broken-link',
      slide,
      message,
    })),
  );
  for (const link of document.querySelectorAll(':is(a, area)[href^="#"]:not([onclick])')) {
    const href = link.getAttribute('href')!;
    if (!isBroken(href, indexById) || optsOut(link, 'broken-link')) continue;
    const slide = slideAround(subject, link);
    const line = lineWith(subject, slide, href);
    // Scripts make buttons of links such as `#print`.
    const isScripted = (!line && !link.closest('.markdown')) || code.includes(href);
    if (isScripted && !href.startsWith('#/')) continue;
    findings.push({
      rule: 'broken-link',
      slide,
      line,
      message: `The link to "${href}" leads to no step. ${adviceFor(subject, href, '#/')}`,
      culprits: [link],
    });
  }
  return findings;
}

export const check: Check = (subject, { code }) => findBrokenLinks(subject, code);
