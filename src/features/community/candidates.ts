// Finds the pages that could stand opposite one side of a community: those with two ties to it or more, and with more
// than chance explains. Chance is a graph with the same degrees, so a popular page, tied to everything, needs far more
// ties than an obscure one. A page passes if that many would be a surprise even with every page of the snapshot
// trying, or if it is devoted: a good share of its links go to that side.
import { sortRange, Uint32List } from '../../core/arrays.js';
import { type Adjacency, degree, type Graph } from '../../core/csr.js';
import { surprise, surpriseInTries } from '../../core/log-likelihood-ratio.js';
import { linksInMemory, NeighbourTally } from '../rank/index.js';
import { Side } from './side.js';

/** Of a page's links, over what chance gives. */
const DEVOTION = 1 / 4;
/** A longer row of links is sampled. */
const LONG_ROW = 4096;

export type Role = 'hub' | 'authority';

/** How many pages have links enough to be a hub, and an authority. */
export type Field = Record<Role, number>;

export function fieldOf(graph: Graph): Field {
  const eligible = (rows: Adjacency) => {
    let count = 0;
    for (let page = 0; page < graph.pages; page++) if (degree(rows, page) >= 2) count++;
    return count;
  };
  return { hub: eligible(graph.out), authority: eligible(graph.in) };
}

export class CandidateFinder {
  /** The last candidates. Each one's score is the sum of the scores that it is tied to, over its degree. */
  readonly found = new Side();
  /** The links of all the pages that had two ties, candidates or not. */
  reach = 0;
  private readonly way: 'citing' | 'cited';
  /** The links of the candidates, and of the other side. */
  private readonly own: Adjacency;
  private readonly theirs: Adjacency;
  private readonly bar: number;
  private readonly tally: NeighbourTally;
  private readonly passed = new Uint32List();

  /** With `siteOf`, the pages of one site on the other side give one tie between them. */
  constructor(graph: Graph, role: Role, field: Field, siteOf?: Uint32Array) {
    this.way = role === 'hub' ? 'citing' : 'cited';
    [this.own, this.theirs] = role === 'hub' ? [graph.out, graph.in] : [graph.in, graph.out];
    this.bar = Math.log(1 + field[role]);
    this.tally = new NeighbourTally(linksInMemory(graph, siteOf));
  }

  /** Unless `strict`, two ties are enough. */
  opposite(others: Side, strict = true): Side {
    const { own, passed, tally, bar } = this;
    const chance = volume(this.theirs, others) / own.targets.length;
    const devotion = chance + DEVOTION * (1 - chance);
    const { pages, links, voices, weights } = tally.count(
      others.pages.subarray(0, others.length),
      this.way,
      LONG_ROW,
      others.scores,
    );
    const triesOf = (id: number) => degree(own, pages[id]) - links[id] + voices[id];
    passed.length = this.reach = 0;
    for (let id = 0, least = Math.min(2, others.length), end = tally.size; id < end; id++) {
      if (voices[id] < least) continue;
      const tries = triesOf(id);
      this.reach += tries;
      if (!strict || voices[id] >= tries * devotion || surpriseInTries(voices[id], tries, chance) > bar)
        passed.push(pages[id]);
    }
    sortRange(passed.array, 0, passed.length);
    const found = this.found.reset(passed.length);
    for (let k = 0; k < passed.length; k++) {
      const id = tally.placeOf(passed.array[k]);
      const tries = triesOf(id);
      found.push(pages[id], voices[id], weights[id] / tries, Number(voices[id] >= tries * devotion));
    }
    return found;
  }
}

/** The first `length` of `pages`. */
interface Pages {
  readonly pages: Uint32Array;
  readonly length: number;
}

export function volume(rows: Adjacency, { pages, length }: Pages): number {
  let links = 0;
  for (let k = 0; k < length; k++) links += degree(rows, pages[k]);
  return links;
}

/** How far `links` between two sets of pages exceed what their degrees would give by chance. */
export const linkSurprise = (graph: Graph, hubs: Pages, authorities: Pages, links: number): number =>
  surprise(links, (volume(graph.out, hubs) * volume(graph.in, authorities)) / graph.out.targets.length);
