// What the map shows, whichever way it is drawn.
import type { CommunityMap, MapNode } from '../../../../features/community/queries/map.js';
import type { Disc } from '../../../../features/community/queries/map-layout.js';
import { colourAt, NO_COLOUR } from '../../colours.js';
import { clipped } from '../../format.js';

export interface Spot extends Disc {
  id: number;
  colour: string;
  name: string;
  /** The start of its name. */
  label: string;
  /** Filtered out, or marked out. */
  isFaint: boolean;
}

export interface MapLine {
  source: number;
  target: number;
  /** In pixels. */
  width: number;
  isFaint: boolean;
}

export interface Picture {
  /** In the order of their ids, which start at 1. */
  spots: Spot[];
  lines: MapLine[];
}

/** Where the unit square lies on the screen, and what a radius of 1 measures there; in pixels. */
export interface Frame {
  left: number;
  top: number;
  side: number;
  radius: number;
  width: number;
  height: number;
}

/** Round the map, for the names at its edge. */
export const MARGIN = 44;
export const FAINT_OPACITY = 0.16;

const [LABEL_LENGTH, NAME_LENGTH] = [24, 60];
const MAX_LINE_WIDTH = 3;

/** As many of a name's phrases as fit. */
function labelOf(name: string): string {
  const end = name.length > LABEL_LENGTH ? name.lastIndexOf(', ', LABEL_LENGTH) : -1;
  return clipped(end > 0 ? name.slice(0, end) : name, LABEL_LENGTH);
}

/** Without `colourOf`, spots have the colours of their clusters. */
export function pictureOf({ nodes, edges }: CommunityMap, colourOf?: (node: MapNode) => string): Picture {
  const touching = new Set(edges.flatMap(({ source, target }) => [source, target]));
  const alone = edges.length > 0 ? NO_COLOUR : colourAt(0);
  const spots = nodes.map(({ id, x, y, radius, name, cluster, matches, verdict }, k) => ({
    id,
    x,
    y,
    radius,
    colour: colourOf?.(nodes[k]) ?? (touching.has(id) ? colourAt(cluster) : alone),
    name: clipped(name, NAME_LENGTH),
    label: labelOf(name),
    isFaint: !matches || verdict === 'out',
  }));
  const lines = edges.map(({ source, target, shared, links }) => ({
    source,
    target,
    width: Math.min(MAX_LINE_WIDTH, 0.9 + Math.sqrt(shared + links) / 6),
    isFaint: spots[source - 1].isFaint || spots[target - 1].isFaint,
  }));
  return { spots, lines };
}

export const onScreen = ({ x, y, radius }: Disc, frame: Frame): Disc => ({
  x: frame.left + frame.side * x,
  y: frame.top + frame.side * y,
  radius: frame.radius * radius,
});
