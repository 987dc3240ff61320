// What other features may use of this one.
export { distinctNames, NameBook } from './choose.js';
export { prepareToName, SnapshotNamer } from './snapshot-namer.js';
