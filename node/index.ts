/** `impresario/node`. Nothing here prints or exits: bad input rejects with an `InputError`, and warnings are results. */
export { InputError } from '../deck/input-error';
export type { Pose } from '../stage/public-types';
export { check } from './check/check';
export type * from './check/options';
export { openDeck } from './deck/open-deck';
export type * from './deck/options';
export { exportDeck } from './export/export';
export type * from './export/job/options';
export { narrate } from './narrate/narrate';
export type * from './narrate/options';
export { newDeck } from './new/new-deck';
export type * from './new/options';
export type * from './record/options';
export { record } from './record/record';
export type * from './task/options';
