// What a page is in each of its communities, with the curator's verdicts applied.
import type { StoredRun } from '../../../store/run.js';
import { Themes } from '../../themes/index.js';
import { Communities } from '../stored.js';
import { type Decided, decisionsOf } from './decisions.js';
import { addedMembers, rounded } from './members.js';

export type MemberRole = 'hub' | 'authority' | 'affiliate';

export interface PageRole {
  readonly community: number;
  readonly role: MemberRole;
  readonly score: number;
}

export class PageRoles {
  private readonly communities: Communities;
  private readonly themes: Themes | undefined;
  private readonly decisions: ReadonlyMap<number, Decided>;
  private readonly includeOut: boolean;
  /** By page: the roles that only a curator gave it. */
  private readonly added = new Map<number, PageRole[]>();

  constructor(run: StoredRun, includeOut = false) {
    this.communities = run.view(Communities);
    this.themes = Themes.of(run);
    this.decisions = decisionsOf(run);
    this.includeOut = includeOut;
    for (const [community, decided] of this.decisions) {
      if (decided.members.size === 0) continue;
      const { hubs, authorities } = addedMembers(run, this.communities.members(community), decided);
      const add = (page: number, role: MemberRole) =>
        this.added.set(page, [...(this.added.get(page) ?? []), { community, role, score: 0 }]);
      for (const page of hubs) add(page, 'hub');
      for (const page of authorities) add(page, 'authority');
    }
  }

  /** Best community first. A page may be both a hub and an authority of one. */
  of(page: number): PageRole[] {
    const roles: PageRole[] = this.communities.ofPage(page).map((found) => ({ ...found, score: rounded(found.score) }));
    roles.push(...(this.added.get(page) ?? []));
    const affiliation = this.themes?.affiliationOf(page);
    if (affiliation && !roles.some(({ community }) => community === affiliation.community))
      roles.push({ ...affiliation, role: 'affiliate' });
    const isShown = ({ community }: PageRole) => {
      const decided = this.decisions.get(community);
      return this.includeOut || (decided?.verdict !== 'out' && decided?.members.get(page) !== 'out');
    };
    return roles.filter(isShown).sort((a, b) => a.community - b.community);
  }
}
