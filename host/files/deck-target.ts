import type { DeckAddress } from './deck-address';
import type { DeckLocation } from './locate-deck';

/** A deck that a browser can be pointed at. Either kind has a `name`, a `label` and `read()`. */
export type DeckTarget = DeckLocation | DeckAddress;
