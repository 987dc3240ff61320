// Makes a graph ready to look at: a place, a size and a colour for each node. The same graph gives the same drawing.

import forceAtlas2Module from 'graphology-layout-forceatlas2';
import type { AbstractGraph } from 'graphology-types';

/** The package's types describe its CommonJS export as a default export. */
const forceAtlas2 = forceAtlas2Module as unknown as typeof forceAtlas2Module.default;

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const MAX_ROUNDS = 300;
/** Steps of work that a layout may take: a few seconds. Too large a graph keeps its first, packed layout. */
const LAYOUT_BUDGET = 3e7;
const MIN_ROUNDS = 30;
/** In Gephi's units, in which a size is a radius. */
const [MIN_SIZE, MAX_SIZE, SPACING] = [4, 20, 40];

/** The area of a node grows with `share`, from 0 to 1. */
export const sizeOf = (share: number): number => round(MIN_SIZE + (MAX_SIZE - MIN_SIZE) * Math.sqrt(share || 0));

/** Hues a golden angle apart, so that neighbouring numbers differ most. */
export function colourOf(number: number): string {
  const hue = (number * GOLDEN_ANGLE * 6) / Math.PI;
  const lightness = [0.5, 0.62, 0.42][number % 3];
  const reach = 0.65 * Math.min(lightness, 1 - lightness);
  const channels = [0, 8, 4].map((shift) => {
    const sector = (shift + hue) % 12;
    return Math.round(255 * (lightness - reach * Math.max(-1, Math.min(sector - 3, 9 - sector, 1))));
  });
  return `#${Buffer.from(channels).toString('hex')}`;
}

/** Sets `x` and `y`. Each group of nodes starts as a disc, and ForceAtlas2 goes on from there. */
export function layOut(graph: AbstractGraph, groups: string[][]): void {
  let placed = 0;
  [...groups]
    .sort((a, b) => b.length - a.length)
    .forEach((nodes, k) => {
      // Three times a disc's area for each leaves room between them.
      const centre = onSpiral(k, k === 0 ? 0 : 3 * (placed + nodes.length));
      nodes.forEach((node, place) => {
        const { x, y } = onSpiral(place, place + 0.5);
        graph.mergeNodeAttributes(node, { x: centre.x + x, y: centre.y + y });
      });
      placed += nodes.length;
    });
  const stepsPerRound = 4 * graph.order * Math.log2(graph.order + 1) + graph.size;
  const iterations = Math.min(MAX_ROUNDS, Math.floor(LAYOUT_BUDGET / stepsPerRound));
  if (graph.size > 0 && iterations >= MIN_ROUNDS) {
    const settings = {
      ...forceAtlas2.inferSettings(graph),
      barnesHutOptimize: graph.order > 300,
      slowDown: 2,
      edgeWeightInfluence: 0.5,
    };
    forceAtlas2.assign(graph, { iterations, settings });
  }
  spread(graph);
}

/** Points that cover a disc evenly, as the seeds of a sunflower do. */
function onSpiral(turn: number, area: number): { x: number; y: number } {
  const radius = SPACING * Math.sqrt(area);
  return { x: radius * Math.cos(turn * GOLDEN_ANGLE), y: radius * Math.sin(turn * GOLDEN_ANGLE) };
}

/** Scales the drawing to suit the sizes of its nodes. */
function spread(graph: AbstractGraph): void {
  const meanSquare = graph.reduceNodes((sum, _, { x, y }) => sum + x * x + y * y, 0) / graph.order;
  const scale = SPACING * Math.sqrt(graph.order / meanSquare);
  graph.updateEachNodeAttributes((_, node) => ({ ...node, x: round(scale * node.x), y: round(scale * node.y) }));
}

const round = (value: number): number => Math.round(100 * value) / 100;
