// Tells a platform, whose subdomains or folders belong to different people, from one organisation with many parts.
//
// The input is a sample of a site's areas (subdomains or folders), with their names and links. They are accounts if
//   1. the domain is no institution's, and few areas are named as an organisation names its parts (`library`, `fr`);
//   2. they share no template: under half of their links go to pages that most of them link to;
//   3. subdomains are not both listed by and linked to a page of the site itself;
//   4. folders keep to themselves: most do not link to one page of the site, and few links go to other folders.
// It errs towards one site. The thresholds were set on the host lists of a 1996 archive and of blogs of 2026.

/** Fewer areas than this are never taken for a platform. */
export const MIN_ACCOUNTS = 12;
/** Links count as evidence if this many of the sampled areas have some. */
const MIN_LINKING = 6;
/** Subdomains that have no links of their own are judged by name alone, and that takes more of them. */
const MIN_UNCAPTURED_ACCOUNTS = 60;
/** Universities and companies have 30% to 90% of such names, platforms under 10%. */
const MAX_PART_NAMES = 0.2;

/** Names such as `physics` or `host.dept` are rarer still on a platform, and a university's machines can outnumber them. */
const MAX_DEPARTMENTS = 0.05;

const wordSet = (text: string) => new Set(text.trim().split(/\s+/));

/** Labels and folders under which a host keeps its accounts. */
export const ACCOUNT_PARENTS = wordSet(
  'u user users member members people home homes homepages pages perso personal blog blogs site sites profile web',
);

const DEPARTMENTS = wordSet(`
  library lib alumni admissions student students staff faculty dept department lab labs institute campus cs ee ece math
  maths mathematics physics phys chem chemistry biology geology geography astronomy econ economics law med medicine
  philosophy psych psychology sociology linguistics eng engineering statistics informatik
`);

const PART_NAMES = wordSet(`
  www web ftp mail smtp ns cdn img image images static assets media files server host node mirror dev test beta demo api
  app apps admin login account accounts my secure shop store support help docs doc wiki forum forums community blog blogs
  news press events jobs careers about info search status download downloads developer developers research school center
  centre office bio geo astro history english music art arts science stat stats education business finance money sport
  sports travel health weather video videos games movies tv radio auto autos tech world politics opinion culture food
  style category tag tags archive archives product products page section topic en-us zh-cn pt-br simple commons meta
`);

const INSTITUTION =
  /(^|\.)(edu|gov|mil|int)$|\.(ac|edu|gov|gouv|go|gc|mil|sch|k12)\.[a-z.]{2,5}$|(^|[.-])(uni|univ|tu|fh)[.-]|universi|college|wiki[pm]edia/;

export interface Area {
  /** The subdomain's label, or the folder's name. */
  readonly name: string;
  /** The distinct pages outside the area that some of its pages link to. */
  readonly targets: Set<number>;
}

export interface SiteSample {
  readonly domain: string;
  readonly kind: 'subdomains' | 'folders';
  readonly areas: Area[];
  readonly isOnSite: (page: number) => boolean;
  /** The share of the sampled areas that a page links into. */
  readonly shareListedBy: (page: number) => number;
}

export const isInstitution = (domain: string): boolean => INSTITUTION.test(domain);

/** Language codes, dates, nested hosts and articles' slugs are no account names either. */
export function isPartName(name: string): boolean {
  const stem = name.toLowerCase().replace(/[-_]?\d+$/, '');
  return (
    name.length <= 2 || stem === '' || PART_NAMES.has(stem) || DEPARTMENTS.has(stem) || /[.:(%]|([-_].*){3}/.test(name)
  );
}

/** Whether a site with `count` areas, a sample of which has these targets, can be judged at all. */
export const hasEvidence = (kind: SiteSample['kind'], count: number, targets: Set<number>[]): boolean =>
  targets.filter(({ size }) => size > 0).length >= MIN_LINKING ||
  (kind === 'subdomains' && count >= MIN_UNCAPTURED_ACCOUNTS);

/** The sample must pass `hasEvidence`. */
export function isPlatform({ domain, kind, areas, isOnSite, shareListedBy }: SiteSample): boolean {
  const partNames = areas.filter(({ name }) => isPartName(name)).length / areas.length;
  const departments = areas.filter(
    ({ name }) => DEPARTMENTS.has(name) || (kind === 'subdomains' && name.includes('.')),
  );
  if (isInstitution(domain) || partNames > MAX_PART_NAMES) return false;
  if (departments.length > Math.max(1, MAX_DEPARTMENTS * areas.length)) return false;
  const linking = areas.filter(({ targets }) => targets.size > 0);
  if (linking.length < MIN_LINKING) return true;

  const linkedBy = new Map<number, number>();
  for (const { targets } of linking) for (const page of targets) linkedBy.set(page, (linkedBy.get(page) ?? 0) + 1);
  const linksTo = (pages: number[]) => pages.reduce((sum, page) => sum + (linkedBy.get(page) ?? 0), 0);
  const targets = [...linkedBy.keys()];
  const common = targets.filter((page) => 2 * (linkedBy.get(page) ?? 0) > linking.length);
  const links = linksTo(targets);
  const onSite = linksTo(targets.filter(isOnSite)) / links;
  const menu = common.filter(isOnSite);
  if (2 * linksTo(common) >= links) return false;
  if (kind === 'folders') return menu.length === 0 && onSite < 0.5;
  return menu.length === 0 || (onSite < 0.5 && menu.every((page) => shareListedBy(page) < 0.25));
}
