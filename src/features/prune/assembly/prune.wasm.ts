// The rules that judge whether a link is an endorsement. Its host is ../endorsements.ts.
export { allocate, heapStart, newList, release, top } from '../../../core/assembly/stack';
export { findMirrors } from './confirm';
export { droppedCopied, droppedInternal, droppedMarked, filterRows, GAP, setRules } from './filter';
export { setPartition } from './group';
export { searchSite } from './repeats';
export { sketchedPages, sketchRows } from './sketch';
