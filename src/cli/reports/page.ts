import type { PageReport } from '../../features/inspect/page.js';
import type { PageLink } from '../../features/load/page-link.js';
import { count, plural, shorten, table } from '../format.js';
import { paragraphs } from '../paragraphs.js';
import { categoryLines } from './classify.js';
import { themePathText } from './communities.js';

function linkLines(heading: string, links: PageLink[], total: number): string[] {
  if (total === 0) return [];
  const rows = links.map(({ url, title, anchor }) => [url, anchor ? `"${shorten(anchor, 50)}"` : shorten(title, 50)]);
  return [
    `${heading} ${plural(total, 'page')}:`,
    ...table(rows, { indent: '  ' }),
    ...(total > links.length ? [`  and ${count(total - links.length)} more`] : []),
  ];
}

export function pageLines(page: PageReport): string[] {
  const { url, displayTitle: title, site, captured, captureDate, excerpt, communities, themes, category } = page;
  const memberships = communities.map(({ id, name, kind, roles }) => [
    id,
    shorten(name, 60),
    `as ${Object.keys(roles).join(' and ')}`,
    kind === 'copied' ? '(copied)' : '',
  ]);
  return paragraphs(
    [
      ...(title ? [title] : []),
      url,
      `Site: ${site}. ${captured ? `Captured${captureDate ? ` on ${captureDate.slice(0, 10)}` : ''}` : 'Not captured: known only from links'}`,
    ],
    excerpt ? [excerpt] : [],
    themes.length > 0 ? [`Theme: ${themePathText(themes)}`] : [],
    memberships.length > 0
      ? [`In ${plural(memberships.length, 'community', 'communities')}:`, ...table(memberships, { indent: '  ' })]
      : [],
    category && categoryLines(category),
    linkLines('Linked from', page.inLinks, page.inDegree),
    linkLines('Links to', page.outLinks, page.outDegree),
  );
}
