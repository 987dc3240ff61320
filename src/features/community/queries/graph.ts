// How communities touch: the pages that they share, and the links from the hubs of one to the authorities of another.

import { integer, type Options, resolveSettings } from '../../../core/settings.js';
import type { StoredRun } from '../../../store/run.js';
import { Pruned } from '../../prune/index.js';
import { type Members, pagesOf } from '../community.js';
import { Communities, type Membership } from '../stored.js';
import { type CommunityHead, communitySettings, headOf, kindSetting, listCommunities } from './communities.js';
import { communityNumber, type Decided, decisionsOf } from './decisions.js';
import { curatedMembers } from './members.js';

export const communityGraphSettings = {
  limit: integer('how many of the best communities to include', 1000, { min: 1 }),
  neighbours: integer('the most edges that start from one community', 8, { min: 1 }),
  kind: kindSetting,
  ...communitySettings,
};

export interface Contact {
  /** Pages that are in both. */
  shared: number;
  /** Links from the hubs of one to authorities of the other that are not also its own. */
  links: number;
}

export interface CommunityEdge extends Contact {
  source: number;
  target: number;
}

export interface CommunityGraph {
  nodes: CommunityHead[];
  /** Directed, by id. Two communities that overlap usually have an edge each way, with the same `shared`. */
  edges: CommunityEdge[];
}

/** Any two communities of a large snapshot may have one link between them. */
const LEAST_LINKS = 2;
/** In ranking a community's neighbours, a shared page counts as this many links. */
const SHARED_WEIGHT = 3;

const strength = ({ shared, links }: Contact) => SHARED_WEIGHT * shared + links;

class Contacts {
  readonly decisions: ReadonlyMap<number, Decided>;
  private readonly run: StoredRun;
  private readonly cited;

  constructor(run: StoredRun) {
    this.run = run;
    this.decisions = decisionsOf(run);
    this.cited = run.view(Pruned).endorsementRows;
  }

  /** The closest of the `wanted` communities, closest first. */
  of(community: number, wanted: (other: number) => boolean, most: number): [number, Contact][] {
    const members = curatedMembers(this.run, community, this.decisions.get(community));
    const contacts = new Map<number, Contact>();
    const count = (page: number, what: keyof Contact, role?: Membership['role']) => {
      let last = -1;
      for (const { community: other, role: its } of this.run.view(Communities).ofPage(page)) {
        if (other === community || other === last || (role && its !== role) || !wanted(other)) continue;
        if (this.decisions.get(other)?.members.get(page) === 'out') continue;
        const contact = contacts.get(other) ?? { shared: 0, links: 0 };
        contact[what]++;
        contacts.set(other, contact);
        last = other;
      }
    };
    for (const page of pagesOf(members)) count(page, 'shared');
    this.eachLinkOut(members, (page) => count(page, 'links', 'authority'));
    return [...contacts]
      .filter(([, { shared, links }]) => shared > 0 || links >= LEAST_LINKS)
      .sort((a, b) => strength(b[1]) - strength(a[1]) || a[0] - b[0])
      .slice(0, most);
  }

  private eachLinkOut({ hubs, authorities }: Members, visit: (target: number) => void): void {
    const own = new Set(authorities);
    for (const hub of hubs) for (const target of this.cited.row(hub)) if (!own.has(target)) visit(target);
  }
}

export function communityGraph(run: StoredRun, options: Options<typeof communityGraphSettings> = {}): CommunityGraph {
  const { limit, neighbours, kind, includeOut } = resolveSettings(communityGraphSettings, options);
  const nodes = listCommunities(run, { limit, kind, includeOut });
  const shown = new Set(nodes.map(({ id }) => id - 1));
  const contacts = new Contacts(run);
  const edges = nodes.flatMap(({ id }) =>
    contacts
      .of(id - 1, (other) => shown.has(other), neighbours)
      .map(([other, contact]) => ({ source: id, target: other + 1, ...contact })),
  );
  return { nodes, edges };
}

export const neighbourSettings = { limit: integer('the most neighbours to list', 20, { min: 1 }) };

/** The communities, among all, that one overlaps or cites; closest first. */
export function communityNeighbours(
  run: StoredRun,
  id: number,
  options: Options<typeof neighbourSettings> = {},
): (CommunityHead & Contact)[] {
  const { limit } = resolveSettings(neighbourSettings, options);
  const community = communityNumber(run, id);
  const contacts = new Contacts(run);
  const { decisions } = contacts;
  return contacts
    .of(community, (other) => decisions.get(other)?.verdict !== 'out', limit)
    .map(([other, contact]) => ({ ...headOf(run, other, decisions.get(other)), ...contact }));
}
