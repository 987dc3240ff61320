// What other features may use of this one.
export {
  type CommunityHead,
  type CommunityRow,
  communitiesOfPage,
  communityById,
  communityRows,
  countCommunities,
  headOf,
  type PageCommunity,
  shownCommunities,
} from './queries/communities.js';
export { type CuratedThemes, curatedThemes, type ThemeHead, type ThemeLabel } from './queries/curated-themes.js';
export { decisionsOf, type Judgement } from './queries/decisions.js';
export { communityGraph } from './queries/graph.js';
export { type MemberRow, rounded } from './queries/members.js';
export { membershipRows } from './queries/membership-rows.js';
export { type ListedLink, type ListedPage, listedLink, listedPage } from './queries/page-rows.js';
export { type PageTheme, themeRows, themesOfPage } from './queries/themes.js';
export { Communities } from './stored.js';
export type { ExpandSummary } from './summary.js';
