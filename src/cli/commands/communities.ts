import { expandSettings } from '../../features/community/settings.js';
import { type Command, command } from '../command.js';
import { paragraphs } from '../paragraphs.js';
import { expandLines } from '../reports/communities.js';
import { diffLines } from '../reports/diff.js';
import { overviewLines } from '../reports/themes.js';

const expandCommand = command({
  name: 'expand',
  summary: 'grow the cores into named communities, and group those into themes',
  arguments: [['<run>', 'a run folder that has been trawled']],
  settings: expandSettings,
  work: 'stage',
  examples: ['expand run', 'expand run --min-members 20'],
  async run([folder], options, { control, print }) {
    const [{ withSession }, { expandStage }, { overviewOf }] = await Promise.all([
      import('../../runtime/session.js'),
      import('../../features/community/stage.js'),
      import('../../features/community/queries/overview.js'),
    ]);
    const result = await withSession(folder, control, async (session) => ({
      ...(await session.stage(expandStage, options)),
      ...overviewOf(session.read()),
    }));
    print(result, (summary) => {
      const { communities, themes } = overviewLines(summary);
      return paragraphs(expandLines(summary), communities, themes);
    });
  },
});

const diffCommand = command({
  name: 'diff',
  summary: 'say which communities were born, died, grew, shrank, split or merged between two runs',
  arguments: [
    ['<run-a>', 'the earlier run'],
    ['<run-b>', 'the later run'],
  ],
  settings: {},
  examples: ['diff run-2009 run-2010', 'diff run-2009 run-2010 --json'],
  async run([before, after], _, { print, control }) {
    const [{ StoredRun }, { diffRuns }] = await Promise.all([
      import('../../store/run.js'),
      import('../../features/community/queries/diff.js'),
    ]);
    print(diffRuns(new StoredRun(before), new StoredRun(after), control), diffLines);
  },
});

export const communityCommands: Command[] = [expandCommand, diffCommand];
