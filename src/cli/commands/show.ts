import { WebtrawlError } from '../../core/errors.js';
import { choice, flag, integer } from '../../core/settings.js';
import type { StoredRun } from '../../store/run.js';
import { type CommandContext, command } from '../command.js';
import { count } from '../format.js';
import { paragraphs } from '../paragraphs.js';

const SEE_MORE = 'see more with --top N';

async function showOverview(run: StoredRun, top: number, { print, json }: CommandContext): Promise<void> {
  const [{ listCommunities }, { overviewOf }, { overviewLines }] = await Promise.all([
    import('../../features/community/queries/communities.js'),
    import('../../features/community/queries/overview.js'),
    import('../reports/themes.js'),
  ]);
  const rows = listCommunities(run, { limit: json ? top : 1 });
  print(rows, () => {
    if (rows.length === 0) return ['No communities'];
    const overview = overviewOf(run, { communities: top, themes: top });
    const { themes, communities } = overviewLines(overview, SEE_MORE);
    const ids = [...overview.bestThemes.slice(0, 1).map(({ id }) => `T${id}`), rows[0].id];
    return paragraphs(themes, communities, [`Open one by its id: ${ids.map((id) => `show RUN ${id}`).join(', or ')}`]);
  });
}

async function showKind(run: StoredRun, kind: 'topic' | 'copied', top: number, { print }: CommandContext) {
  const [{ countCommunities, listCommunities }, { communityListLines, copiedListLines }] = await Promise.all([
    import('../../features/community/queries/communities.js'),
    import('../reports/communities.js'),
  ]);
  const total = countCommunities(run, kind);
  print(listCommunities(run, { kind, limit: top }), (rows) =>
    paragraphs(
      total === 0 ? [`No ${kind} communities`] : (kind === 'copied' ? copiedListLines : communityListLines)(rows),
      total > top ? [`These are the best ${top} of ${count(total)}; ${SEE_MORE}`] : [],
    ),
  );
}

/** Without an id, the top themes. */
async function showTheme(run: StoredRun, id: number | undefined, top: number, { print }: CommandContext) {
  const [{ listThemes, requireCuratedThemes, themeById }, { themeLines, themeListLines }] = await Promise.all([
    import('../../features/community/queries/themes.js'),
    import('../reports/themes.js'),
  ]);
  if (id !== undefined) return print(themeById(run, id, { limit: top }), themeLines);
  requireCuratedThemes(run);
  const { total, rows } = listThemes(run, undefined, { limit: top });
  print(rows, () =>
    paragraphs(
      total === 0 ? ['No themes'] : themeListLines(rows),
      total > top ? [`These are the largest ${top} of ${count(total)}; ${SEE_MORE}`] : [],
    ),
  );
}

async function showCommunity(run: StoredRun, id: number, { print }: CommandContext): Promise<void> {
  const [{ communityById }, { communityLines }] = await Promise.all([
    import('../../features/community/queries/communities.js'),
    import('../reports/communities.js'),
  ]);
  print(communityById(run, id), communityLines);
}

async function showPage(run: StoredRun, url: string, { print }: CommandContext): Promise<void> {
  const [{ describePage }, { pageLines }] = await Promise.all([
    import('../../features/inspect/page.js'),
    import('../reports/page.js'),
  ]);
  print(describePage(run, url), pageLines);
}

export const showCommand = command({
  name: 'show',
  summary: 'list the themes and communities, or show one theme, one community or one page',
  arguments: [
    ['<run>', 'a run folder'],
    ['[community|url]', "a community's number, a theme's as in T3, or a page"],
  ],
  settings: {
    top: integer('how many themes and communities to list', 20, { min: 1 }),
    kind: choice('list only the communities of this kind', ['topic', 'copied'], undefined),
    theme: flag('take a number as a theme; with no number, list only the top themes'),
    page: flag("take a number as a page's name, not as a community"),
  },
  examples: ['show run', 'show run T2', 'show run 3', 'show run http://example.com/', 'show run 42 --page'],
  async run([folder, what], { top = 20, kind, theme, page }, context) {
    const [{ StoredRun }, { Snapshot }] = await Promise.all([
      import('../../store/run.js'),
      import('../../features/load/snapshot.js'),
    ]);
    if (kind && (what !== undefined || theme))
      throw new WebtrawlError('usage', '--kind lists the communities of the whole run. Give it alone');
    const run = new StoredRun(folder);
    if (what === undefined) {
      if (theme) return showTheme(run, undefined, top, context);
      return kind ? showKind(run, kind, top, context) : showOverview(run, top, context);
    }
    const [, prefix, digits] = (page ? null : /^(t?)(\d+)$/i.exec(what)) ?? [];
    if (theme && !digits) throw new WebtrawlError('usage', `--theme takes a theme's number, not ${what}`);
    if (!digits) return showPage(run, what, context);
    const id = Number(digits);
    const isPage = () => run.view(Snapshot).find(what) >= 0;
    if (theme || (prefix && !isPage())) return showTheme(run, id, top, context);
    const communities = run.has('expand') ? run.summary<{ communities: number }>('expand').communities : 0;
    if (!prefix && ((id >= 1 && id <= communities) || !isPage())) return showCommunity(run, id, context);
    return showPage(run, what, context);
  },
});
