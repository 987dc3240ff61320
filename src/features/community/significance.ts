// Whether a community is more than chance would give, allowing for its members having been picked for their links.
//
// Chance is a graph with the same degrees, where hub h cites authority a with probability out(h) * in(a) / m. A set of
// pages reaches a log-likelihood ratio of x against that with probability at most e^-x, and there are
// C(hubs, |H|) * C(authorities, |A|) sets of the community's size. So it stands if x is over the logarithm of that
// number: by the union bound, chance is then not expected to give one such set anywhere in the snapshot.
import { poissonLogRatio } from '../../core/log-likelihood-ratio.js';
import type { CommunityBlock } from './block.js';
import type { GraphStatistics } from './growth/community-states.js';
import { labelCost } from './growth/merge.js';

/**
 * In a snapshot that is little more than one community, the degrees themselves imply its links, and no test can tell.
 * So a block also stands if it has this density and holds this share of both its hubs' and its authorities' links.
 */
const [DENSE, SELF_CONTAINED] = [1 / 5, 1 / 2];

/** The links that the members' degrees would give. */
export const expectedLinks = (block: CommunityBlock, graph: GraphStatistics): number =>
  (block.hubVolume * block.authorityVolume) / graph.links;

/** The better of two models: all pairs' rates raised by one factor, or all pairs linked with one probability. */
export function logLikelihoodRatio(block: CommunityBlock, graph: GraphStatistics): number {
  const { links, density, logDegreeProducts } = block;
  const expected = expectedLinks(block, graph);
  const unlinked = density < 1 ? (links / density - links) * Math.log(1 - density) : 0;
  const uniform =
    links * Math.log(density * graph.links) - logDegreeProducts + unlinked + Math.max(0, expected - links);
  return Math.max(poissonLogRatio(links, expected), uniform);
}

/** At least ln C(n, k). */
const logChoices = (n: number, k: number) => labelCost(k, Math.max(0, n - k));

export const selectionCost = ({ hubs, authorities }: CommunityBlock, { eligible }: GraphStatistics): number =>
  logChoices(eligible.hub, hubs.length) + logChoices(eligible.authority, authorities.length);

export const beatsChance = (block: CommunityBlock, graph: GraphStatistics): boolean =>
  logLikelihoodRatio(block, graph) > selectionCost(block, graph) ||
  (block.density >= DENSE && block.links >= SELF_CONTAINED * Math.max(block.hubVolume, block.authorityVolume));

/**
 * What communities are ranked by: the Poisson log-likelihood ratio with links between two sites counted once, scaled
 * down where the authorities outnumber the hubs, so that a few very long hubs do not make a community the best.
 */
export const scoreOf = (block: CommunityBlock, graph: GraphStatistics): number =>
  poissonLogRatio(block.siteLinks, (expectedLinks(block, graph) * block.siteLinks) / block.links) *
  Math.min(1, block.effectiveHubs / block.effectiveAuthorities);
