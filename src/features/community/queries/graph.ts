// The graph of the communities that touch each other, and one community's neighbours in it.

import { integer, type Options, resolveSettings } from '../../../core/settings.js';
import type { StoredRun } from '../../../store/run.js';
import { type CommunityHead, communitySettings, headOf, kindSetting, listCommunities } from './communities.js';
import { type Contact, Contacts } from './contacts.js';
import { communityNumber } from './decisions.js';

export const communityGraphSettings = {
  limit: integer('how many of the best communities to include', 1000, { min: 1 }),
  neighbours: integer('the most edges that start from one community', 8, { min: 1 }),
  kind: kindSetting,
  ...communitySettings,
};

export interface CommunityEdge extends Contact {
  source: number;
  target: number;
}

export interface CommunityGraph {
  nodes: CommunityHead[];
  /** Directed, by id. Two communities that overlap usually have an edge each way, with the same `shared`. */
  edges: CommunityEdge[];
}

export function communityGraph(run: StoredRun, options: Options<typeof communityGraphSettings> = {}): CommunityGraph {
  const { limit, neighbours, kind, includeOut } = resolveSettings(communityGraphSettings, options);
  const nodes = listCommunities(run, { limit, kind, includeOut });
  const contacts = new Contacts(
    run,
    nodes.map(({ id }) => id - 1),
  );
  const edges = nodes.flatMap(({ id }) =>
    contacts.of(id - 1, neighbours).map(([other, contact]) => ({ source: id, target: other + 1, ...contact })),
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
    .of(community, limit)
    .map(([other, contact]) => ({ ...headOf(run, other, decisions.get(other)), ...contact }));
}
