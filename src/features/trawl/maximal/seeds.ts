// Chooses the side whose vertices are the seeds of `trawl --all`, by the number of steps that their walks take.
//
// A seed's walk goes through the rows of its neighbours, so a neighbour with d links costs d x d steps in all. Where
// both sides have vertices that make this too dear, those on the far side are "heavy": walks leave their rows out. That
// misses just the cores whose far side is all heavy, and these are found by making the heavy vertices seeds too.
import type { Bipartite, CoreSize } from '../bipartite.js';

export interface SeedChoice {
  readonly seedsAreFans: boolean;
  /** A vertex of the other side with more links than this is heavy. */
  readonly lightDegree: number;
}

const NONE_HEAVY = 2 ** 32;
const LIGHT_DEGREE = 4096;

export function isSeed(graph: Bipartite, choice: SeedChoice, vertex: number): boolean {
  const { offsets } = graph;
  return vertex < graph.fans === choice.seedsAreFans || offsets[vertex + 1] - offsets[vertex] > choice.lightDegree;
}

/** The most links that a neighbour of a seed has if the seed's walk goes through its row. */
export const walkedDegree = (graph: Bipartite, choice: SeedChoice, seed: number): number =>
  seed < graph.fans === choice.seedsAreFans ? choice.lightDegree : NONE_HEAVY;

export function stepsFrom({ offsets, targets }: Bipartite, seed: number, mostLinks: number): number {
  let steps = 0;
  for (let k = offsets[seed]; k < offsets[seed + 1]; k++) {
    const degree = offsets[targets[k] + 1] - offsets[targets[k]];
    if (degree <= mostLinks) steps += degree;
  }
  return steps;
}

/**
 * A branch ends as soon as it has too few common vertices, but is seldom known early to gain too few members. So the
 * side with the lower least size makes the better seeds; measured, about by this factor.
 */
function sizeFactor({ fans, centers }: CoreSize, seedsAreFans: boolean): number {
  return Math.min(Math.max(seedsAreFans ? fans / centers : centers / fans, 1) ** 1.5, 10);
}

function choicesFor(graph: Bipartite, size: CoreSize, seedsAreFans: boolean): { choice: SeedChoice; cost: number }[] {
  const { offsets } = graph;
  const [from, to] = seedsAreFans ? [graph.fans, graph.pages.length] : [0, graph.fans];
  let throughLight = 0;
  let throughHeavy = 0;
  let fromHeavy = 0;
  for (let vertex = from; vertex < to; vertex++) {
    const degree = offsets[vertex + 1] - offsets[vertex];
    if (degree <= LIGHT_DEGREE) throughLight += degree * degree;
    else {
      throughHeavy += degree * degree;
      fromHeavy += stepsFrom(graph, vertex, NONE_HEAVY);
    }
  }
  const factor = sizeFactor(size, seedsAreFans);
  return [
    { choice: { seedsAreFans, lightDegree: NONE_HEAVY }, cost: factor * (throughLight + throughHeavy) },
    { choice: { seedsAreFans, lightDegree: LIGHT_DEGREE }, cost: factor * (throughLight + fromHeavy) },
  ];
}

/** With sites the seeds are centers: then fans only ever drop out, and a branch with too few sites can be cut. */
export function chooseSeeds(graph: Bipartite, size: CoreSize): SeedChoice {
  const choices = [...choicesFor(graph, size, false), ...(graph.sites ? [] : choicesFor(graph, size, true))];
  return choices.reduce((best, other) => (other.cost < best.cost ? other : best)).choice;
}

export const otherSide = ({ seedsAreFans }: SeedChoice): SeedChoice => ({
  seedsAreFans: !seedsAreFans,
  lightDegree: LIGHT_DEGREE,
});
