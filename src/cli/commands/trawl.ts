import { flag } from '../../core/settings.js';
import { pruneAndTrawlSettings } from '../../features/trawl/settings.js';
import { type Command, command } from '../command.js';
import { trawlLines } from '../reports/trawl.js';

const trawlCommand = command({
  name: 'trawl',
  summary: 'prune the links, and list the cores: fans that all link to the same centers',
  arguments: [['<run>', 'a run folder']],
  settings: { count: flag('only count the cores, and store nothing'), ...pruneAndTrawlSettings },
  work: 'stage',
  examples: [
    'trawl run',
    'trawl run --fans 4 --centers 6 --max-indegree 50',
    'trawl run --raw --all --count',
    'trawl run --all --limit 1000000 --timeout 60',
  ],
  async run([folder], { count, ...options }, { control, print }) {
    if (count) {
      if (control.queue) control.onWarning?.('--count runs on this machine alone, so --queue is not used');
      const [{ StoredRun }, { countCores }] = await Promise.all([
        import('../../store/run.js'),
        import('../../features/trawl/queries/count.js'),
      ]);
      return print(await countCores(new StoredRun(folder), options, control), trawlLines);
    }
    const [{ withSession }, { trawlRun }] = await Promise.all([
      import('../../runtime/session.js'),
      import('../../features/trawl/trawl.js'),
    ]);
    print(await withSession(folder, control, (session) => trawlRun(session, options)), trawlLines);
  },
});

export const trawlCommands: Command[] = [trawlCommand];
