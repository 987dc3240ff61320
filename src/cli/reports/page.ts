import type { ListedLink } from '../../features/community/queries/page-rows.js';
import type { PageReport } from '../../features/inspect/page.js';
import { count, plural, shorten, table } from '../format.js';
import { paragraphs } from '../paragraphs.js';
import { categoryLines } from './classify.js';
import { themePathText } from './communities.js';

function linkRow({ url, title, displayTitle = title, anchor, pageLinks }: ListedLink): string[] {
  if (!pageLinks) return [url, anchor ? `"${shorten(anchor, 50)}"` : shorten(displayTitle, 50)];
  return [url, plural(pageLinks.count, 'page link')];
}

/** At host or domain grain, each link has its examples under it. */
function linkLines(heading: string, links: ListedLink[], total: number): string[] {
  if (total === 0) return [];
  const examplesOf = ({ pageLinks }: ListedLink) =>
    (pageLinks?.examples ?? []).map(({ source, target }) => `      ${shorten(source, 100)} -> ${shorten(target, 100)}`);
  return [
    `${heading} ${plural(total, 'page')}:`,
    ...table(links.map(linkRow), { indent: '  ' }).flatMap((line, k) => [line, ...examplesOf(links[k])]),
    ...(total > links.length ? [`  and ${count(total - links.length)} more`] : []),
  ];
}

export function pageLines(page: PageReport): string[] {
  const {
    url,
    displayTitle: title = page.title,
    site,
    captured,
    captureDate,
    excerpt,
    communities,
    themes,
    category,
  } = page;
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
