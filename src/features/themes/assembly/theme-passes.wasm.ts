// The passes over the links that find affiliates and themes. ../pass-kernel.ts is the host.
export { allocate, heapStart, release, top } from '../../../core/assembly/stack';
export { findAffiliates, openAffiliates } from './affiliates';
export { setBatch, setRange, setRows } from './batch';
export { addEdge, openSample, sampleEnds, sampleSize, sampleWeights } from './edge-sample';
export { clusterEdges, communityEdges, endRun, openClusterEdges, openCommunityEdges, pageEdges } from './edges';
export { joinByExcess, openJoining } from './excess-links';
export { setMemberBits } from './members';
export { attachPages, electLeaf, openPlacement, scorePages } from './placement';
export { openPropagation, propagatedLabels, propagateLabels } from './propagation';
export { addVote, labelAt, openVotes, resetVotes, size as voteCount, sumAt } from './votes';
