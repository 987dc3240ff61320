// Places discs of given sizes in the unit square, so that those that are joined lie together and none hides another.
// Each cluster starts as a patch of its own, ForceAtlas2 goes on from there, and what then overlaps is pushed apart.
// A map is waited for, so the rounds are few, and a large graph gets fewer. The same graph gives the same map.
import { UndirectedGraph } from 'graphology';
import forceAtlas2Module from 'graphology-layout-forceatlas2';
import { layOut } from '../../../formats/write/drawing.js';

const forceAtlas2 = forceAtlas2Module as unknown as typeof forceAtlas2Module.default;

export interface Disc {
  x: number;
  y: number;
  radius: number;
}

/** A round compares every pair of discs; `pairs` is the most for all rounds, and well under a second's work. */
const FORCES = { rounds: 120, pairs: 5e7 };
const PUSHES = { rounds: 40, pairs: 2e7 };
/** Stronger than usual, or groups with no edge between them drift to the corners and leave the map empty. */
const GRAVITY = 0.25;
/** Divided by their number, the gravity for a handful of discs. */
const FEW_GRAVITY = 12;
/** The share of the map that the discs cover; and the most that one may measure, on a map of few. */
const COVER = 0.13;
const MAX_RADIUS = 0.08;
/** Between two discs, in their mean radius. */
const GAP = 0.5;

const roundsFor = (count: number, { rounds, pairs }: typeof FORCES) => Math.min(rounds, Math.floor(pairs / count ** 2));

/** Moves and scales the discs, in place, to fill the unit square, or as much of it as MAX_RADIUS allows. */
function fit(discs: Disc[]): void {
  const extent = (axis: 'x' | 'y') => [
    discs.reduce((least, disc) => Math.min(least, disc[axis] - disc.radius), Number.POSITIVE_INFINITY),
    discs.reduce((most, disc) => Math.max(most, disc[axis] + disc.radius), Number.NEGATIVE_INFINITY),
  ];
  const [[left, right], [top, bottom]] = [extent('x'), extent('y')];
  const largest = discs.reduce((most, { radius }) => Math.max(most, radius), 0);
  const side = Math.max(right - left, bottom - top, largest / MAX_RADIUS) || 1;
  for (const disc of discs) {
    disc.x = 0.5 + (disc.x - (left + right) / 2) / side;
    disc.y = 0.5 + (disc.y - (top + bottom) / 2) / side;
    disc.radius /= side;
  }
}

function pushApart(discs: Disc[], gap: number): void {
  for (const [k, a] of discs.entries()) {
    for (let other = 0; other < k; other++) {
      const b = discs[other];
      const dx = a.x - b.x;
      const dy = a.y - b.y;
      const least = a.radius + b.radius + gap;
      if (dx * dx + dy * dy >= least * least) continue;
      const push = (least / (Math.hypot(dx, dy) || least) - 1) / 2;
      a.x += push * dx;
      a.y += push * dy;
      b.x -= push * dx;
      b.y -= push * dy;
    }
  }
}

/** `sizes` are areas, by node. `clusters` has each node once, and `pairs` each edge once. */
export function placeDiscs(sizes: number[], clusters: number[][], pairs: [number, number][]): Disc[] {
  const graph = new UndirectedGraph<Disc>();
  for (const node of sizes.keys()) graph.addNode(node, { x: 0, y: 0, radius: 0 });
  // While there are no edges, this only lays out the patches.
  layOut(
    graph,
    clusters.map((nodes) => nodes.map(String)),
  );
  const iterations = roundsFor(sizes.length, FORCES);
  if (iterations > 0 && pairs.length > 0) {
    for (const [a, b] of pairs) graph.addEdge(a, b);
    const settings = {
      strongGravityMode: true,
      gravity: Math.max(GRAVITY, FEW_GRAVITY / sizes.length),
      scalingRatio: 10,
      slowDown: 2,
    };
    forceAtlas2.assign(graph, { iterations, settings });
  }
  const discs = graph.mapNodes((_, { x, y }) => ({ x, y, radius: 0 }));
  fit(discs);
  const [total, largest] = [sizes.reduce((sum, size) => sum + size, 0), sizes.reduce((a, b) => Math.max(a, b), 0)];
  const unit = Math.min(Math.sqrt(COVER / Math.PI / total), MAX_RADIUS / Math.sqrt(largest));
  for (const [node, disc] of discs.entries()) disc.radius = unit * Math.sqrt(sizes[node]);
  const gap = (GAP * discs.reduce((sum, { radius }) => sum + radius, 0)) / discs.length;
  for (let round = roundsFor(discs.length, PUSHES); round > 0; round--) pushApart(discs, gap);
  fit(discs);
  return discs;
}
