import { LISTEN_QUERY } from '../../deck/assets/fault-listener';
import { findStage, whenNotStarted } from '../../stage/connect';
import { ScriptFaults } from '../page/script-faults';
import { Notices } from '../ui/notices';
import { mountOverlay } from '../ui/overlay';

const GRACE_MS = 800;
/** A deck that is merely slow to start should not be loaded again. */
const RELOAD_GRACE_MS = 2000;

/** The page's address with or without the query that has `impresario edit` add its listener. */
function addressWith(listens: boolean): string {
  const address = new URL(location.href);
  const kept = address.search
    .slice(1)
    .split('&')
    .filter((part) => part && part !== LISTEN_QUERY);
  address.search = [...kept, ...(listens ? [LISTEN_QUERY] : [])].join('&');
  return address.href;
}

/** If the deck does not start, says why, and names the scripts at fault. Call it as the editor's script runs. */
export function reportIfNotStarted(): void {
  const isServed = document.querySelector('script[data-impresario-deck]') !== null;
  const faults = new ScriptFaults(isServed);
  const hasAsked = location.search.slice(1).split('&').includes(LISTEN_QUERY);
  if (hasAsked) history.replaceState(history.state, '', addressWith(false));
  const mayAsk = isServed && !hasAsked && !faults.hasSeenAll && document.querySelector('.step') !== null;
  // Somebody who has begun to use the page may be about to start the deck.
  let isInUse = false;
  for (const type of ['pointerdown', 'keydown'])
    addEventListener(type, () => (isInUse = true), { capture: true, once: true });

  whenNotStarted(mayAsk ? RELOAD_GRACE_MS : GRACE_MS, async (reason) => {
    if (mayAsk && !isInUse) return location.replace(addressWith(true));
    const text = ['Impresario has nothing to edit.', reason, ...(await faults.describe())].join(' ');
    if (findStage()) return;
    const notices = new Notices();
    notices.show(text, { kind: 'warning', stays: true });
    mountOverlay(notices);
  });
}
