// The busy loops over the graph that is clustered. ../graph-kernel.ts is the host.
export { allocate, heapStart, release, top } from '../../../../core/assembly/stack';
export { groupCount, moveSome, openRefinement, openRound, refineSome } from './leiden';
export { mergeSome, openQuotient } from './quotient';
