// What other features may use of this one.
export type { IndexControl } from './on-demand.js';
export { pagesWithTerm, textIndexOf } from './queries/open.js';
export type { TextIndex } from './stored.js';
