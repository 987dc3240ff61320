import type { CommunityHead, CommunityRow } from '../../features/community/queries/communities.js';
import type { MemberRow } from '../../features/community/queries/members.js';
import type { ExpandSummary } from '../../features/community/summary.js';
import { count, percent, plural, shorten, table } from '../format.js';

const SHOWN_MEMBERS = 15;
const SHOWN_CORES = 10;

export function expandLines({ communities, cores, placedCores, merged, tooSmall, pages }: ExpandSummary): string[] {
  if (cores === 0) return ['No communities, as there are no cores'];
  const notes = [
    ...(merged > 0 ? [`${count(merged)} more merged into them`] : []),
    ...(tooSmall > 0 ? [`${count(tooSmall)} left out by --min-members`] : []),
  ];
  if (communities === 0)
    return [
      `No communities: ${tooSmall > 0 ? notes.at(-1) : 'no core has more links around it than chance would give'}`,
    ];
  return [
    `Grew ${plural(communities, 'community', 'communities')} with ${plural(pages, 'page')}`,
    `  ${[`they hold ${count(placedCores)} of the ${plural(cores, 'core')}`, ...notes].join('; ')}`,
  ];
}

export function communityListLines(rows: CommunityHead[]): string[] {
  if (rows.length === 0) return [];
  const isFiled = rows.some(({ category }) => category);
  return table(
    rows.map(({ id, name, hubCount, authorityCount, density, category = '', sites }) => [
      id,
      shorten(name, 48),
      hubCount,
      authorityCount,
      percent(density),
      ...(isFiled ? [shorten(category, 20)] : []),
      shorten(sites.slice(0, 2).join(', '), 40),
    ]),
    {
      head: ['id', 'name', 'hubs', 'authorities', 'density', ...(isFiled ? ['category'] : []), 'top sites'],
      indent: '  ',
    },
  );
}

export function communityLines(community: CommunityRow): string[] {
  const { id, name, terms, score, density, cores, coreCount, linkCount, hubs, authorities, verdict } = community;
  const sizes = `${plural(hubs.length, 'hub')}, ${plural(authorities.length, 'authority', 'authorities')}`;
  const moreCores = coreCount > SHOWN_CORES ? ` and ${count(coreCount - SHOWN_CORES)} more` : '';
  return [
    `Community ${id}: ${name}${verdict ? ` (marked ${verdict})` : ''}`,
    `  ${sizes}, ${plural(linkCount, 'link')}; density ${percent(density)}, score ${count(score)}`,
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
  const shown = members.slice(0, SHOWN_MEMBERS);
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
