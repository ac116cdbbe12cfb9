export { type DeckServer, serveDeck } from './serve-deck';
