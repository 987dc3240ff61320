import type { CommunityHead, CommunityRow } from '../../features/community/queries/communities.js';
import type { ThemeLabel } from '../../features/community/queries/curated-themes.js';
import type { MemberRow } from '../../features/community/queries/members.js';
import type { ExpandSummary } from '../../features/community/summary.js';
import { count, percent, plural, shorten, table } from '../format.js';

const SHOWN_MEMBERS = 15;
const SHOWN_CORES = 10;

export const themePathText = (path: ThemeLabel[]): string =>
  path.map(({ id, name }) => `${shorten(name, 48)} (T${id})`).join(' > ');

function themeCountLines({ themes, topThemes = 0, levels = 0, themedPages = 0, affiliates = 0 }: ExpandSummary) {
  if (!themes) return [];
  const shape = levels > 1 ? ` (${count(themes)} in all, on ${levels} levels)` : '';
  return [
    `Grouped ${plural(themedPages, 'page')} into ${plural(topThemes, levels > 1 ? 'top theme' : 'theme')}${shape}`,
    ...(affiliates > 0
      ? [`  affiliates, which are tied to a community but are no hub or authority: ${count(affiliates)}`]
      : []),
  ];
}

export function expandLines(summary: ExpandSummary): string[] {
  const { communities, copied = 0, cores, placedCores, merged, tooSmall, byChance = 0, pages } = summary;
  if (cores === 0) return ['No communities, as there are no cores'];
  const notes = [
    ...(merged > 0 ? [`${count(merged)} more merged into them`] : []),
    ...(byChance > 0 ? [`${count(byChance)} left out as no more than chance`] : []),
    ...(tooSmall > 0 ? [`${count(tooSmall)} left out by --min-members`] : []),
  ];
  if (communities === 0)
    return [
      `No communities: ${tooSmall > 0 ? notes.at(-1) : 'no core has more links around it than chance would give'}`,
    ];
  return [
    `Grew ${plural(communities, 'community', 'communities')} with ${plural(pages, 'page')}`,
    `  ${[`they hold ${count(placedCores)} of the ${plural(cores, 'core')}`, ...notes].join('; ')}`,
    ...(copied > 0
      ? [`  ${count(copied)} of them ${copied === 1 ? 'is' : 'are'} copied: the hubs repeat one list`]
      : []),
    ...themeCountLines(summary),
  ];
}

export function communityListLines(rows: CommunityHead[]): string[] {
  if (rows.length === 0) return [];
  const isFiled = rows.some(({ category }) => category);
  // In a snapshot of one site, the terms say more.
  const isOneSite = rows.length > 1 && new Set(rows.flatMap(({ sites }) => sites)).size === 1;
  return table(
    rows.map(({ id, name, hubCount, authorityCount, density, category = '', sites, terms }) => [
      id,
      shorten(name, 48),
      hubCount,
      authorityCount,
      percent(density),
      ...(isFiled ? [shorten(category, 20)] : []),
      shorten((isOneSite ? terms : sites.slice(0, 2)).join(', '), 40),
    ]),
    {
      head: [
        'id',
        'name',
        'hubs',
        'authorities',
        'density',
        ...(isFiled ? ['category'] : []),
        isOneSite ? 'terms' : 'top sites',
      ],
      indent: '  ',
    },
  );
}

export function copiedListLines(rows: CommunityHead[]): string[] {
  if (rows.length === 0) return [];
  return table(
    rows.map(({ id, name, hubCount, authorityCount, evidence, sites }) => [
      id,
      shorten(name, 40),
      hubCount,
      evidence?.repeatingHubs ?? '',
      evidence ? percent(evidence.listSimilarity) : '',
      authorityCount,
      shorten(sites.slice(0, 2).join(', '), 40),
    ]),
    { head: ['id', 'name', 'hubs', 'repeating', 'similarity', 'authorities', 'top sites'], indent: '  ' },
  );
}

function kindLine({ kind, evidence }: CommunityHead): string {
  if (!evidence) return `  kind: ${kind}`;
  const { repeatingHubs, listSimilarity } = evidence;
  const repeating = `${plural(repeatingHubs, 'hub repeats', 'hubs repeat')} another's list`;
  return `  kind: ${kind} (${repeating}; a typical hub's links are ${percent(listSimilarity)} like its nearest hub's)`;
}

export function communityLines(community: CommunityRow): string[] {
  const { id, name, terms, score, density, cores, coreCount, linkCount, hubs, authorities, verdict } = community;
  const { themePath, moved, affiliateCount } = community;
  const affiliates = affiliateCount > 0 ? `, ${plural(affiliateCount, 'affiliate')}` : '';
  const sizes = `${plural(hubs.length, 'hub')}, ${plural(authorities.length, 'authority', 'authorities')}${affiliates}`;
  const moreCores = coreCount > SHOWN_CORES ? ` and ${count(coreCount - SHOWN_CORES)} more` : '';
  return [
    `Community ${id}: ${name}${verdict ? ` (marked ${verdict})` : ''}`,
    `  ${sizes}, ${plural(linkCount, 'link')}; density ${percent(density)}, score ${count(score)}`,
    ...(themePath.length > 0
      ? [`  theme: ${themePathText(themePath)}${moved ? ', where a curator moved it' : ''}`]
      : []),
    kindLine(community),
    ...(community.category
      ? [`  category: ${community.category} (${percent(community.categoryShare ?? 0)} of members)`]
      : []),
    ...(terms.length > 0 ? [`  terms: ${terms.join(', ')}`] : []),
    `  cores: ${cores.slice(0, SHOWN_CORES).join(', ')}${moreCores}`,
    '',
    'Authorities',
    ...memberLines(authorities, 'cited by'),
    '',
    'Hubs',
    ...memberLines(hubs, 'cites'),
  ];
}

function memberLines(members: MemberRow[], linksHead: string): string[] {
  const shown = members
    .slice(0, SHOWN_MEMBERS)
    .map((member) => ({ ...member, title: member.displayTitle ?? member.title }));
  const has = { title: shown.some(({ title }) => title), category: shown.some(({ category }) => category) };
  const cells = ({ score, links, url, title, category = '' }: MemberRow) => [
    score.toFixed(3),
    links,
    ...(has.category ? [shorten(category, 20)] : []),
    ...(has.title ? [shorten(title, 40)] : []),
    url,
  ];
  const head = ['score', linksHead, ...(has.category ? ['category'] : []), ...(has.title ? ['title'] : []), 'page'];
  const rest = members.length - shown.length;
  return [
    ...table(shown.map(cells), { head, indent: '  ' }),
    ...(rest > 0 ? [`  and ${count(rest)} more; --json lists them all`] : []),
  ];
}
