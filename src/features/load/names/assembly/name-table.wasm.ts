// Numbers, sorts and front-codes names. It is in WebAssembly because a link table is mostly URLs, and these loops take
// 8 or 16 bytes at a step.
export { blocks, coded, startsKey } from './front-coding';
export { idleStarts, pathBytes } from './known-origins';
export { allocate } from './memory';
export { mergeRuns, SLICE_BYTES } from './merge-runs';
export { BATCH_ROWS, bounds, fittingRows, high, INPUT_BYTES, input, low, nameRows, pairs } from './name-rows';
export {
  clear,
  hashOf,
  heads,
  intern,
  keyArea,
  lengthOf,
  nameArea,
  positions,
  read,
  setKnownSortKeys,
  setSortKey,
  size,
  sort,
  stringBytes,
} from './table';
