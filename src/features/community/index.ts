// What other features may use of this one.
export {
  type CommunityRow,
  communitiesOfPage,
  communityById,
  communityRows,
  type PageCommunity,
  shownCommunities,
} from './queries/communities.js';
export type { Judgement } from './queries/decisions.js';
export { communityGraph } from './queries/graph.js';
export { type MemberRow, rounded } from './queries/members.js';
export { Communities } from './stored.js';
export type { ExpandSummary } from './summary.js';
