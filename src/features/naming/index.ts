// What other features may use of this one.
export { distinctNames, NameBook } from './name-book.js';
export { displayTitle, prepareToName, SnapshotNamer } from './snapshot-namer.js';
export { finishTreeNames } from './tree-names.js';
