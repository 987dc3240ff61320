// The busy loops over the graph that is clustered. ../graph-kernel.ts is the host.
export { allocate, heapStart, release, top } from '../../../../core/assembly/stack';
export { moveNodes, openRound, refine } from './leiden';
export { mergeRows } from './quotient';
