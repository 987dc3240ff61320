// How one community touches others: the pages that they share, and the links from its hubs to their authorities.
import { lowerBound, Uint32List } from '../../../core/arrays.js';
import { IdTable } from '../../../core/id-table.js';
import type { StoredRun } from '../../../store/run.js';
import { Pruned } from '../../prune/index.js';
import { Memberships } from '../memberships.js';
import { Communities } from '../stored.js';
import { type Decided, decisionsOf } from './decisions.js';
import { curatedMembers } from './members.js';

export interface Contact {
  /** Pages that are in both. */
  shared: number;
  /** Links from the hubs of one to authorities of the other that are not also its own. */
  links: number;
}

/** Reports how many of `pages`, repeats included, a community has as authorities, or as hubs only. It may reorder them. */
type CountMembers = (
  pages: Uint32Array,
  add: (community: number, areAuthorities: boolean, count: number) => void,
) => void;

/** Any two communities of a large snapshot may have one link between them. */
const LEAST_LINKS = 2;
/** In ranking a community's neighbours, a shared page counts as this many links. */
const SHARED_WEIGHT = 3;
/** Links are counted about so many at a time. */
const BATCH_LINKS = 1 << 20;
/** A hash table takes about this many times the memory for each member that an array takes for each page. */
const HASHED_COST = 4;

const strength = ({ shared, links }: Contact) => SHARED_WEIGHT * shared + links;

/** The hubs that are no authorities. */
function onlyHubs(hubs: Uint32Array, authorities: Uint32Array): Uint32Array {
  const sorted = authorities.slice().sort();
  return hubs.filter((page) => sorted[lowerBound(sorted, page)] !== page);
}

/** Asks the stored table, in the order of the pages: within a small budget, scattered reads would each cost a block. */
function fromStore(run: StoredRun, decisions: ReadonlyMap<number, Decided>): CountMembers {
  const communities = run.view(Communities);
  return (pages, add) => {
    pages.sort();
    for (let start = 0, end = 0; start < pages.length; start = end) {
      const page = pages[start];
      while (pages[end] === page) end++;
      communities.ofPage(page).forEach(({ community, role }, k, all) => {
        const decided = decisions.get(community);
        if (all[k + 1]?.community === community || decided?.verdict === 'out') return;
        if (decided?.members.get(page) !== 'out') add(community, role === 'authority', end - start);
      });
    }
  };
}

/** Indexes the members of some communities in memory, for many questions about them. */
function fromIndex(run: StoredRun, decisions: ReadonlyMap<number, Decided>, among: number[]): CountMembers {
  const communities = run.view(Communities);
  const members = among.reduce((sum, community) => {
    const { hubs, authorities } = communities.members(community);
    return sum + hubs.length + authorities.length;
  }, 0);
  const index = new Memberships(HASHED_COST * members < run.pages ? new IdTable() : run.pages);
  among.forEach((community, place) => {
    const { hubs, authorities } = communities.members(community);
    const verdicts = decisions.get(community)?.members;
    const kept = (pages: Uint32Array) => (verdicts ? pages.filter((page) => verdicts.get(page) !== 'out') : pages);
    index.add(2 * place, kept(onlyHubs(hubs, authorities)));
    index.add(2 * place + 1, kept(authorities));
  });
  return (pages, add) => {
    index.overlaps(pages);
    for (const side of index.met.view()) add(among[side >>> 1], (side & 1) === 1, index.shared.array[side]);
  };
}

export class Contacts {
  readonly decisions: ReadonlyMap<number, Decided>;
  private readonly run: StoredRun;
  private readonly countMembers: CountMembers;
  private readonly cited = new Uint32List();

  /** With the communities `among`; by default, with all that are not marked out. */
  constructor(run: StoredRun, among?: number[]) {
    this.run = run;
    this.decisions = decisionsOf(run);
    this.countMembers = among ? fromIndex(run, this.decisions, among) : fromStore(run, this.decisions);
  }

  /** Closest first. */
  of(community: number, most: number): [number, Contact][] {
    const { hubs, authorities } = curatedMembers(this.run, community, this.decisions.get(community));
    const contacts = new Map<number, Contact>();
    const count = (pages: Uint32Array, what: keyof Contact) =>
      this.countMembers(pages, (other, areAuthorities, count) => {
        if (other === community || (what === 'links' && !areAuthorities)) return;
        const contact = contacts.get(other) ?? { shared: 0, links: 0 };
        contact[what] += count;
        contacts.set(other, contact);
      });
    count(onlyHubs(hubs, authorities), 'shared');
    count(authorities.slice(), 'shared');
    for (const targets of this.linksOut(hubs, authorities)) count(targets, 'links');
    return [...contacts]
      .filter(([, { shared, links }]) => shared > 0 || links >= LEAST_LINKS)
      .sort((a, b) => strength(b[1]) - strength(a[1]) || a[0] - b[0])
      .slice(0, most);
  }

  /** The targets of the hubs' links, less the authorities. Each batch overwrites the one before. */
  private *linksOut(hubs: Uint32Array, authorities: Uint32Array): Generator<Uint32Array> {
    const { cited } = this;
    const rows = this.run.view(Pruned).endorsementRows;
    const own = new Set(authorities);
    cited.length = 0;
    for (const hub of hubs.slice().sort()) {
      const targets = rows.row(hub);
      for (let k = 0; k < targets.length; k++) if (!own.has(targets[k])) cited.push(targets[k]);
      if (cited.length < BATCH_LINKS) continue;
      yield cited.view();
      cited.length = 0;
    }
    yield cited.view();
  }
}
