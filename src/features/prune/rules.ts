// What pruning reports: a count for each rule, and the groups of pages that it rejected.

export type PruneRule =
  'max-indegree' | 'nofollow' | 'internal' | 'menus' | 'farms' | 'mirrors' | 'min-sites' | 'popular';

export interface RuleCount {
  readonly rule: PruneRule;
  /** What the rule drops, as a phrase for people. */
  readonly what: string;
  /** Links that this rule dropped and no earlier rule had. */
  readonly links: number;
  /** The pages that it judged, if it judges pages. */
  readonly pages?: number;
  /** The flag that relaxes it. */
  readonly flag: string;
}

export type RejectedKind = 'mirror' | 'farm';

const RULES: Record<PruneRule, [what: string, flag: string]> = {
  'max-indegree': ['links to pages over the in-degree cap', '--max-indegree'],
  nofollow: ['nofollow, sponsored, ugc and iframe links', '--keep-nofollow'],
  internal: ['links inside a site', '--keep-internal'],
  menus: ['links of site-wide menus', '--keep-menus'],
  farms: ['links that the pages of one site repeat', '--keep-farms'],
  mirrors: ['links of mirrored pages', '--keep-mirrors'],
  'min-sites': ['links of pages that cite too few sites', '--min-sites'],
  popular: ['links to popular pages that chance explains', '--keep-popular'],
};

export function ruleCount(rule: PruneRule, links: number, pages?: number): RuleCount {
  const [what, flag] = RULES[rule];
  return { rule, what, links, ...(pages === undefined ? {} : { pages }), flag };
}
