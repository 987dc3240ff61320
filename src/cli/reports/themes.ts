import type { ThemeLabel } from '../../features/community/queries/curated-themes.js';
import type { Overview } from '../../features/community/queries/overview.js';
import type { ListedTheme, ThemeDetail } from '../../features/community/queries/themes.js';
import { count, plural, shorten, table } from '../format.js';
import { paragraphs } from '../paragraphs.js';
import { communityListLines, copiedListLines, themePathText } from './communities.js';

const NAME_WIDTH = 36;
const EXAMPLES_WIDTH = 56;

const themeTag = ({ id }: ThemeLabel): string => `T${id}`;

const more = (total: number, listed: number, how: string): string[] =>
  total > listed ? [`  and ${count(total - listed)} more${how && `; ${how}`}`] : [];

export function themeListLines(rows: ListedTheme[]): string[] {
  if (rows.length === 0) return [];
  const hasExamples = rows.some(({ examples }) => examples.length > 0);
  return table(
    rows.map((theme) => [
      themeTag(theme),
      shorten(theme.name, NAME_WIDTH),
      theme.pages,
      theme.communityCount,
      ...(hasExamples ? [shorten(theme.examples.join('; '), EXAMPLES_WIDTH)] : []),
    ]),
    { head: ['id', 'theme', 'pages', 'communities', ...(hasExamples ? ['includes'] : [])], indent: '  ' },
  );
}

/** `seeMore` says how to list the rest. */
export function overviewLines({ best, bestCopied, bestThemes, totals }: Overview, seeMore = '') {
  const section = (heading: string, lines: string[], total: number, listed: number, how = seeMore) =>
    lines.length > 0 ? [heading, ...lines, ...more(total, listed, how)] : [];
  return {
    communities: paragraphs(
      section('Best communities', communityListLines(best), totals.topics, best.length),
      section(
        'Copied communities, whose hubs repeat one list',
        copiedListLines(bestCopied),
        totals.copied,
        bestCopied.length,
        seeMore && 'list them with --kind copied',
      ),
    ),
    themes: section('Top themes', themeListLines(bestThemes), totals.themes, bestThemes.length),
  };
}

export function themeLines(theme: ThemeDetail): string[] {
  const { id, name, foundName, level, path, terms, pages, themes, communities, leadingPages } = theme;
  const seeMore = 'see more with --top N';
  const hasTitles = leadingPages.some(({ title, displayTitle = title }) => displayTitle);
  return paragraphs(
    [
      `Theme T${id}: ${name}${foundName ? ` (found as "${foundName}")` : ''}`,
      `  level ${level}; ${plural(pages, 'page')}, ${plural(communities.total, 'community', 'communities')}`,
      ...(path.length > 1 ? [`  under: ${themePathText(path.slice(0, -1))}`] : []),
      ...(terms.length > 0 ? [`  terms: ${terms.join(', ')}`] : []),
    ],
    themes.total > 0
      ? ['Narrower themes', ...themeListLines(themes.rows), ...more(themes.total, themes.rows.length, seeMore)]
      : [],
    communities.total > 0
      ? [
          themes.total > 0 ? 'Best communities' : 'Communities',
          ...communityListLines(communities.rows),
          ...more(communities.total, communities.rows.length, seeMore),
        ]
      : [],
    leadingPages.length > 0
      ? [
          'Leading pages',
          ...table(
            leadingPages.map(({ url, title, displayTitle = title }) => [
              ...(hasTitles ? [shorten(displayTitle, 40)] : []),
              url,
            ]),
            { indent: '  ' },
          ),
        ]
      : [],
  );
}
