import { directorySettings } from '../../features/directory/settings.js';
import { type Command, command } from '../command.js';
import { directoryLines } from '../reports/directory.js';
import { crawlCommand } from './crawl.js';

const directoryCommand = command({
  name: 'directory',
  summary: 'fill a tree of topics with their best pages, and write it as a site, JSON, CSV, bookmarks and OPML',
  arguments: [['<run>', 'a run folder']],
  settings: directorySettings,
  work: 'threads',
  examples: [
    'directory run --out site',
    'directory run --write-taxonomy topics.yaml',
    'directory run --out site --replay http://localhost:8080/my-collection',
    'directory run --taxonomy topics.yaml --out site',
    'directory newer-run --taxonomy topics.yaml --curation run --out site',
  ],
  async run([folder], options, { control, print }) {
    const [{ StoredRun }, { buildDirectory }] = await Promise.all([
      import('../../store/run.js'),
      import('../../features/directory/build.js'),
    ]);
    print(await buildDirectory(new StoredRun(folder), options, control), directoryLines);
  },
});

export const directoryCommands: Command[] = [directoryCommand, crawlCommand];
