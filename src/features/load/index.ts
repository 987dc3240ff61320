// What other features may use of this one.

export { whileDecoding } from './decode-ahead.js';
export type { PageLink } from './page-link.js';
export type { PageLinks } from './page-links.js';
export { bytesAround, eachTextOf, pagesInStoredOrder, storedTextBytes } from './page-words.js';
export { Snapshot } from './snapshot.js';
export { type LoadSummary, readProblems } from './summary.js';
export { transposeRows } from './transpose.js';
