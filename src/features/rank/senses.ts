// The strongest distinct groups of hubs and authorities, such as a word's meanings or the sides of a dispute.
//
// Kleinberg reads them off the ends of the non-principal vectors. But an end often repeats a stronger group, and the
// principal vector may blend two. So here each authority's entries in the first few vectors are taken as a point.
// Points in one direction have the same hubs; they make a group. The strongest groups with unlike hubs are the
// senses, each takes in the other groups that are like it, and HITS ranks each by itself.
// Result: up to `wanted` groups, strongest first. They share no authority, and their hubs differ.

import { topIndices } from '../../core/top.js';
import type { StoppingRule } from './convergence.js';
import type { HitsScores } from './hits.js';
import type { LinkMatrix } from './link-matrix.js';
import { hitsAmong } from './spectrum.js';
import { dot } from './vectors.js';

/** A strong group takes several vectors for its own parts before a weaker one gets any. */
export const vectorsForSenses = (wanted: number): number => 3 * wanted + 3;

/** The cosine above which two authorities, or two groups' hubs, are taken to be about the same thing. */
const SIMILAR_COSINE = 0.35;
/** At this cosine between their hubs, two groups are too alike to be two senses. */
const DUPLICATE_COSINE = 0.5;
/** Only the authorities furthest from the origin may lead a group. */
const LEADER_CANDIDATES = 2000;
/** A point shorter than this share of the longest has no reliable direction, and joins no group. */
const NEGLIGIBLE_LENGTH = 1e-4;

/** Each authority's group, or -1; and the number of groups. */
function groupByDirection(vectors: HitsScores[], maxGroups: number): { groupOf: Int16Array; groups: number } {
  const point = new Float64Array(vectors.length);
  const scales = vectors.map(({ strength }) => Math.sqrt(strength));
  const pointOf = (column: number) => {
    for (let k = 0; k < point.length; k++) point[k] = scales[k] * vectors[k].authorities[column];
    return point;
  };
  const lengths = new Float64Array(vectors[0].authorities.length).map((_, k) => Math.sqrt(dot(pointOf(k), point)));
  const candidates = topIndices(lengths, LEADER_CANDIDATES);
  const leastLength = NEGLIGIBLE_LENGTH * lengths[candidates[0]];
  const leaders: Float64Array[] = [];
  const nearestLeader = (column: number) => {
    pointOf(column);
    let nearest = -1;
    let best = SIMILAR_COSINE * lengths[column];
    for (let group = 0; group < leaders.length; group++) {
      const closeness = dot(leaders[group], point);
      if (closeness <= best) continue;
      nearest = group;
      best = closeness;
    }
    return nearest;
  };
  for (const column of candidates) {
    if (leaders.length === maxGroups || lengths[column] <= leastLength) break;
    if (nearestLeader(column) < 0) leaders.push(point.map((entry) => entry / lengths[column]));
  }
  const groupOf = new Int16Array(lengths.length).map((_, k) => (lengths[k] > leastLength ? nearestLeader(k) : -1));
  return { groupOf, groups: leaders.length };
}

const hasSeveral = (scores: Float64Array) => topIndices(scores, 2).length === 2;

/**
 * Greedy: picks the group with the most strength * max(0, 1 - c / DUPLICATE_COSINE)²,
 * where c is its hubs' largest cosine with a picked group's.
 */
function strongAndDistinct(groups: HitsScores[], wanted: number): HitsScores[] {
  // One page with its links, or with the links to it, is a sense only if there is no other.
  const dense = groups.filter(({ hubs, authorities }) => hasSeveral(hubs) && hasSeveral(authorities));
  const candidates = dense.length > 0 ? dense : groups;
  const merit = candidates.map(({ strength }) => strength);
  const picked: HitsScores[] = [];
  for (let [best] = topIndices(merit, 1); best !== undefined && picked.length < wanted; [best] = topIndices(merit, 1)) {
    picked.push(candidates[best]);
    candidates.forEach(({ hubs, strength }, k) => {
      const novelty = Math.max(0, 1 - dot(hubs, candidates[best].hubs) / DUPLICATE_COSINE);
      merit[k] = Math.min(merit[k], strength * novelty ** 2);
    });
  }
  return picked;
}

/** `vectors` are the matrix's first, as many as `vectorsForSenses` says if it has them. */
export async function senses(
  matrix: LinkMatrix,
  vectors: HitsScores[],
  wanted: number,
  stop: StoppingRule,
): Promise<HitsScores[]> {
  const { groupOf, groups } = groupByDirection(vectors, vectors.length + 1);
  const ranked: HitsScores[] = [];
  for (let group = 0; group < groups; group++) ranked.push(await hitsAmong(matrix, (k) => groupOf[k] === group, stop));
  const picked = strongAndDistinct(ranked, wanted);
  const senseOf = ranked.map(({ hubs }) => {
    const similarity = picked.map((sense) => dot(hubs, sense.hubs));
    return similarity.findIndex((cosine) => cosine > SIMILAR_COSINE && cosine === Math.max(...similarity));
  });
  const whole: HitsScores[] = [];
  for (const sense of picked.keys())
    whole.push(await hitsAmong(matrix, (k) => groupOf[k] >= 0 && senseOf[groupOf[k]] === sense, stop));
  return whole.sort((a, b) => b.strength - a.strength);
}
