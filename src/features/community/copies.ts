// Tells a community whose hubs repeat one list (mirrors, a network of directories, a link scheme) from a topic.
//
// Independent hubs agree on a short list, or there are many of them. A few hubs that agree on a long list have copied
// it. So hub h repeats hub g, of another site, if with S shared authorities and the Jaccard similarity J of their links,
//   J >= SIMILAR,   S >= LONG,   and   S * J >= LINKS_A_HUB * (the effective number of hubs).
// A community is copied if FEWEST or more such hubs have most of its links. Each hub is compared with the
// REFERENCES longest.
import { Uint32List } from '../../core/arrays.js';
import { lowestBit } from '../../core/bit-set.js';
import type { CommunityBlock, ExpansionGraph } from './block.js';
import type { CopyEvidence } from './stored.js';

/** Networks of directories share 30 to 50% of their links; curated lists on one subject, under 10%. */
const SIMILAR = 1 / 5;
const LONG = 10;
const LINKS_A_HUB = 2;
/** Two hubs alike are one page under two names, as a rule, and say nothing of the rest. */
const FEWEST = 3;
const REFERENCES = 8;

export class CopyDetector {
  private readonly graph: ExpansionGraph;
  /** By authority: a bit for each reference hub that cites it. */
  private readonly citedBy = new Uint32List();
  /** By reference: its row, all its links, and those that it shares with the present hub. */
  private readonly rows = new Uint32Array(REFERENCES);
  private readonly degrees = new Uint32Array(REFERENCES);
  private readonly shared = new Uint32Array(REFERENCES);
  /** How many hubs have each similarity, in hundredths. */
  private readonly histogram = new Uint32Array(101);

  constructor(graph: ExpansionGraph) {
    this.graph = graph;
  }

  examine(block: CommunityBlock): { copied: boolean; evidence: CopyEvidence } {
    const { hubs, offsets, columns } = block;
    const { out, siteOf } = this.graph;
    const { rows, degrees, shared, histogram } = this;
    const references = this.chooseReferences(block);
    const citedBy = this.citedBy.array;
    histogram.fill(0);
    let repeatingHubs = 0;
    let repeatedLinks = 0;
    for (let r = 0; r < hubs.length; r++) {
      for (let k = offsets[r]; k < offsets[r + 1]; k++)
        for (let bits = citedBy[columns[k]]; bits !== 0; bits &= bits - 1) shared[lowestBit(bits)]++;
      const degree = out.degree(hubs[r]);
      let best = 0;
      let repeats = false;
      for (let k = 0; k < references; k++) {
        const common = shared[k];
        shared[k] = 0;
        if (siteOf ? siteOf[hubs[rows[k]]] === siteOf[hubs[r]] : rows[k] === r) continue;
        const similarity = common / (degree + degrees[k] - common);
        best = Math.max(best, similarity);
        repeats ||= similarity >= SIMILAR && common >= LONG && common * similarity >= LINKS_A_HUB * block.effectiveHubs;
      }
      histogram[Math.round(100 * best)]++;
      if (!repeats) continue;
      repeatingHubs++;
      repeatedLinks += offsets[r + 1] - offsets[r];
    }
    let median = 0;
    for (let below = histogram[0]; 2 * below < hubs.length; below += histogram[++median]);
    const copied = 2 * repeatedLinks > block.links && repeatingHubs >= Math.min(FEWEST, hubs.length - 1);
    return { copied, evidence: { repeatingHubs, listSimilarity: median / 100 } };
  }

  /** Returns how many there are. */
  private chooseReferences({ hubs, authorities, offsets, columns }: CommunityBlock): number {
    const { rows } = this;
    const length = (r: number) => offsets[r + 1] - offsets[r];
    let count = 0;
    for (let r = 0; r < hubs.length; r++) {
      if (count === REFERENCES && length(r) <= length(rows[count - 1])) continue;
      let at = count < REFERENCES ? count++ : count - 1;
      for (; at > 0 && length(rows[at - 1]) < length(r); at--) rows[at] = rows[at - 1];
      rows[at] = r;
    }
    this.citedBy.reserve(authorities.length);
    const citedBy = this.citedBy.array.fill(0, 0, authorities.length);
    for (let k = 0; k < count; k++) {
      this.degrees[k] = this.graph.out.degree(hubs[rows[k]]);
      for (let at = offsets[rows[k]]; at < offsets[rows[k] + 1]; at++) citedBy[columns[at]] |= 1 << k;
    }
    return count;
  }
}
