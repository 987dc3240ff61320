// Packs circles of given areas into the unit circle, with no overlap. Greedy, after Wang et al., "Visualization of
// large hierarchical data by circle packing" (2006): each circle in turn is put tangent to two that are placed. It
// departs from the paper in trying every such position, and taking the one nearest to the centre and to the circle's
// neighbours. That costs O(n^3), so n is a few hundred at most. The same input gives the same packing.
import type { Disc } from './map-layout.js';

/** Radii as shares of the largest: the least, so that every circle can be pointed at; and the margin around each. */
const MIN_RADIUS = 0.09;
const MARGIN = 0.02;
/** In the unit circle: how far the packing reaches, and the most that one circle may measure. */
const EXTENT = 0.95;
const MAX_RADIUS = 0.7;
/** 0 would pack most tightly, and 1 follow the neighbours alone. */
const NEIGHBOUR_PULL = 0.5;
const TOLERANCE = 1e-9;

export interface NeighbourCircle {
  readonly circle: number;
  readonly weight: number;
}

type Point = Pick<Disc, 'x' | 'y'>;

function overlapsAny(placed: Disc[], x: number, y: number, radius: number): boolean {
  return placed.some((disc) => (disc.x - x) ** 2 + (disc.y - y) ** 2 < (disc.radius + radius - TOLERANCE) ** 2);
}

function nearestFreePlace(placed: Disc[], radius: number, target: Point): Point {
  if (placed.length < 2) return { x: placed.length === 0 ? 0 : placed[0].radius + radius, y: 0 };
  let best = target;
  let least = Number.POSITIVE_INFINITY;
  for (let i = 1; i < placed.length; i++) {
    for (let j = 0; j < i; j++) {
      const a = placed[i];
      const dx = placed[j].x - a.x;
      const dy = placed[j].y - a.y;
      const fromA = a.radius + radius;
      const fromB = placed[j].radius + radius;
      const squared = dx * dx + dy * dy;
      if (squared > (fromA + fromB) ** 2) continue;
      // The two points at distance fromA of one centre and fromB of the other, in units of (dx, dy).
      const along = (squared + fromA * fromA - fromB * fromB) / (2 * squared);
      const across = Math.sqrt(Math.max(0, (fromA * fromA) / squared - along * along));
      for (let side = -1; side <= 1; side += 2) {
        const x = a.x + along * dx - side * across * dy;
        const y = a.y + along * dy + side * across * dx;
        const cost = (x - target.x) ** 2 + (y - target.y) ** 2;
        if (cost >= least || overlapsAny(placed, x, y, radius)) continue;
        best = { x, y };
        least = cost;
      }
    }
  }
  return best;
}

/** Nearly the smallest: the centre steps 1/k of the way to the farthest point (Badoiu and Clarkson, 2003). */
function enclosingCircle(discs: Disc[]): Disc {
  const centre = { x: 0, y: 0 };
  const reach = (disc: Disc) => Math.hypot(disc.x - centre.x, disc.y - centre.y) + disc.radius;
  const farthest = () => discs.reduce((a, b) => (reach(b) > reach(a) ? b : a));
  for (let k = 2; k < 100; k++) {
    const disc = farthest();
    const step = reach(disc) / (reach(disc) - disc.radius || Number.POSITIVE_INFINITY) / k;
    centre.x += step * (disc.x - centre.x);
    centre.y += step * (disc.y - centre.y);
  }
  return { ...centre, radius: reach(farthest()) };
}

/** Circles are placed in the order given, so the first lie in the middle. */
export function packCircles(areas: number[], neighboursOf: (circle: number) => NeighbourCircle[] = () => []): Disc[] {
  if (areas.length === 0) return [];
  const largest = Math.max(...areas) || 1;
  const placed: Disc[] = [];
  for (const [circle, area] of areas.entries()) {
    const radius = Math.max(MIN_RADIUS, Math.sqrt(area / largest)) + MARGIN;
    const near = neighboursOf(circle).filter((neighbour) => neighbour.circle < circle);
    const total = near.reduce((sum, { weight }) => sum + weight, 0) || 1;
    const pull = (axis: keyof Point) =>
      (NEIGHBOUR_PULL * near.reduce((sum, other) => sum + other.weight * placed[other.circle][axis], 0)) / total;
    placed.push({ ...nearestFreePlace(placed, radius, { x: pull('x'), y: pull('y') }), radius });
  }
  const around = enclosingCircle(placed);
  const scale = Math.min(EXTENT / around.radius, MAX_RADIUS);
  return placed.map(({ x, y, radius }) => ({
    x: scale * (x - around.x),
    y: scale * (y - around.y),
    radius: scale * (radius - MARGIN),
  }));
}
