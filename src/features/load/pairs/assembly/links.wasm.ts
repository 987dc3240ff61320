// The loops over links that loading needs: compressing them, numbering their ends, and sorting them.
export { addToAll } from '../../../../core/assembly/add-to-all';
export { allocate, heapStart, release, top } from '../../../../core/assembly/stack';
export { BATCH_LINKS, ends, groupPairs, largest, marks, pairs, sources, targets } from './batch';
export { decodeChunk, encodeChunk, INPUT_BYTES, input, MOST_CHUNK_BYTES } from './chunks';
export { listMembers, markNumbers, rankNumbers } from './numbers';
export { countBySource, encodeSorted, unpack } from './sorted-links';
export {
  addBatch,
  addRange,
  clear,
  groups,
  links,
  reserve,
  rowOffsets,
  rowSources,
  rowTargets,
  sortLinks,
} from './sorter';
