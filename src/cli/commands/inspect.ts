// The commands that look at a run and change nothing.
import { WebtrawlError } from '../../core/errors.js';
import { flag, integer } from '../../core/settings.js';
import { type Command, command } from '../command.js';
import { bytes, plural } from '../format.js';

const RUN: [string, string] = ['<run>', 'a run folder'];
const open = async (folder: string) => new (await import('../../store/run.js')).StoredRun(folder);

const statsCommand = command({
  name: 'stats',
  summary: 'count what a run holds, what was left out, and what it costs in disk and memory',
  arguments: [RUN],
  settings: {},
  examples: ['stats run', 'stats run --json'],
  async run([folder], _, { print }) {
    const [{ stats }, { statsLines }] = await Promise.all([
      import('../../features/inspect/stats.js'),
      import('../reports/stats.js'),
    ]);
    print(stats(await open(folder)), statsLines);
  },
});

const showCommand = command({
  name: 'show',
  summary: 'list the communities, or show one community or one page',
  arguments: [RUN, ['[community|url]', "a community's number, or a page"]],
  settings: {
    top: integer('how many communities to list', 20, { min: 1 }),
    page: flag("take a number as a page's name, not as a community"),
  },
  examples: ['show run', 'show run 3', 'show run http://example.com/', 'show run 42 --page'],
  async run([folder, what], { top = 20, page }, { print }) {
    const run = await open(folder);
    const [{ communityById, listCommunities }, { communityLines, communityListLines }, { stats }] = await Promise.all([
      import('../../features/community/queries/communities.js'),
      import('../reports/communities.js'),
      import('../../features/inspect/stats.js'),
    ]);
    if (what === undefined) {
      const total = stats(run).communities;
      const more = total > top ? ['', `These are the best ${top} of ${total}. See more with --top N`] : [];
      return print(listCommunities(run, { limit: top }), (rows) =>
        rows.length > 0 ? [...communityListLines(rows), ...more] : ['No communities'],
      );
    }
    const { Snapshot } = await import('../../features/load/snapshot.js');
    const isCommunity =
      !page &&
      /^\d+$/.test(what) &&
      ((Number(what) >= 1 && Number(what) <= stats(run).communities) || run.view(Snapshot).find(what) < 0);
    if (isCommunity) return print(communityById(run, Number(what)), communityLines);
    const [{ describePage }, { pageLines }] = await Promise.all([
      import('../../features/inspect/page.js'),
      import('../reports/page.js'),
    ]);
    print(describePage(run, what), pageLines);
  },
});

const statusCommand = command({
  name: 'status',
  summary: "show each stage's settings, counts, time and memory, and what is running now",
  arguments: [RUN],
  settings: {},
  examples: ['status run', 'status run --json'],
  async run([folder], _, { print }) {
    const [{ status }, { statusLines }] = await Promise.all([
      import('../../features/inspect/status.js'),
      import('../reports/status.js'),
    ]);
    print(status(await open(folder)), statusLines);
  },
});

const verifyCommand = command({
  name: 'verify',
  summary: "check a run's checksums, and its cores against its links",
  arguments: [RUN],
  settings: {},
  work: 'threads',
  examples: ['verify run'],
  async run([folder], _, { control, print }) {
    const { verify } = await import('../../features/inspect/verify.js');
    const result = await verify(await open(folder), control);
    const checked = `${plural(result.files, 'file')} (${bytes(result.bytes)}) and ${plural(result.cores, 'core')}`;
    print(result, ({ ok, faults }) => (ok ? [`All is well: checked ${checked}`] : faults));
    if (!result.ok) throw new WebtrawlError('damaged', `${folder} fails verification: ${result.faults[0]}`);
  },
});

export const inspectCommands: Command[] = [statsCommand, showCommand, statusCommand, verifyCommand];
