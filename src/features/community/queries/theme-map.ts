// The map of themes: circles inside circles, from the top themes down to pages. Only the nodes that are asked for are
// laid out, and a long list is split into ranges that open in turn, so no answer grows with the run.
// Coordinates are those of the whole map, which is the unit circle. A range's key is `NODE:FROM-TO`.
import { WebtrawlError } from '../../../core/errors.js';
import type { StoredRun } from '../../../store/run.js';
import { cachedByCuration } from '../../curation/index.js';
import { packCircles } from './circle-packing.js';
import type { Disc } from './map-layout.js';
import { type MapEntry, MapNodes } from './theme-map-nodes.js';

export type MapCircle = MapEntry & Disc;

export interface OpenedCircle extends Disc {
  key: string;
  children: MapCircle[];
}

/** More circles than this in one cannot be told apart, and take over 20 ms to pack. */
const MAX_CHILDREN = 160;
/** Of a longer list: how many are drawn one by one, and the most ranges for the rest. Also the shortest range. */
const STEP = 100;
const MAX_NODES_A_CALL = 64;
const CACHED_LAYOUTS = 500;

/** Places `[from, to)` of a node's contents. */
interface EntryRange {
  readonly from: number;
  readonly to: number;
}

type PlacedRange = EntryRange & Disc;

function split({ from, to }: EntryRange): EntryRange[] {
  const singles = to - from <= MAX_CHILDREN ? to - from : from === 0 ? STEP : 0;
  const ranges = Array.from({ length: singles }, (_, k) => ({ from: from + k, to: from + k + 1 }));
  let length = STEP;
  while (to - from - singles > STEP * length) length *= 10;
  for (let start = from + singles; start < to; start += length)
    ranges.push({ from: start, to: Math.min(to, start + length) });
  return ranges;
}

const inside = (outer: Disc, { x, y, radius }: Disc): Disc => ({
  x: outer.x + outer.radius * x,
  y: outer.y + outer.radius * y,
  radius: outer.radius * radius,
});

class ThemeMap {
  private readonly nodes: MapNodes;
  private readonly layouts = new Map<string, PlacedRange[]>();

  constructor(run: StoredRun) {
    this.nodes = new MapNodes(run);
  }

  open(key: string): OpenedCircle {
    const [, node, from, to] = /^(.*?)(?::(\d+)-(\d+))?$/s.exec(key) as RegExpExecArray;
    const range = from === undefined ? undefined : { from: Number(from), to: Number(to) };
    const disc = range ? this.locateRange(node, range) : this.locate(node);
    const contents = this.nodes.contentsOf(node);
    const children = this.layout(node, range).map((child): MapCircle => {
      const first = contents.entry(child.from);
      if (child.to - child.from === 1) return { ...first, ...inside(disc, child) };
      const name = `${(child.from + 1).toLocaleString('en')} to ${child.to.toLocaleString('en')}`;
      const topTheme = node === 'all' ? undefined : first.topTheme;
      return { key: `${node}:${child.from}-${child.to}`, type: 'range', name, topTheme, ...inside(disc, child) };
    });
    return { key, ...disc, children };
  }

  /** In the unit circle. Without a range, for all of the node's contents. */
  private layout(node: string, range: EntryRange | undefined): PlacedRange[] {
    const key = `${node} ${range?.from} ${range?.to}`;
    const cached = this.layouts.get(key);
    if (cached) return cached;
    const contents = this.nodes.contentsOf(node);
    const ranges = split(range ?? { from: 0, to: contents.count });
    // A range is drawn larger than its entries, though not in proportion: the list's head matters more than its tail.
    const areas = ranges.map(({ from, to }) => contents.area(from) * (1 + Math.log10(to - from)));
    const discs = packCircles(areas, range ? undefined : (k) => contents.neighbours?.(ranges[k].from) ?? []);
    const placed = ranges.map((each, k) => ({ ...each, ...discs[k] }));
    if (this.layouts.size >= CACHED_LAYOUTS) this.layouts.clear();
    this.layouts.set(key, placed);
    return placed;
  }

  private locate(node: string): Disc {
    const holder = this.nodes.holderOf(node);
    return holder
      ? this.locateRange(holder.key, { from: holder.place, to: holder.place + 1 })
      : { x: 0, y: 0, radius: 1 };
  }

  private locateRange(node: string, sought: EntryRange): Disc {
    let disc = this.locate(node);
    for (let range: PlacedRange | undefined; range?.from !== sought.from || range.to !== sought.to; ) {
      range = this.layout(node, range).find(({ from, to }) => from <= sought.from && sought.to <= to);
      if (!range || sought.to <= sought.from)
        throw new WebtrawlError('not-found', `the map has no node ${node}:${sought.from}-${sought.to}. Start from all`);
      disc = inside(disc, range);
    }
    return disc;
  }
}

const currentMap = cachedByCuration((run) => new ThemeMap(run));

/** Where each of these nodes lies, and what is in it. */
export function themeMap(run: StoredRun, keys: string[] = ['all']): { nodes: OpenedCircle[] } {
  if (keys.length > MAX_NODES_A_CALL)
    throw new WebtrawlError('usage', `ask for at most ${MAX_NODES_A_CALL} nodes at once`);
  const map = currentMap(run);
  return { nodes: keys.map((key) => map.open(key)) };
}
