import { WebtrawlError } from '../../core/errors.js';
import { EXPORTS, type ExportName, exportSettings } from '../../features/export/settings.js';
import { type Command, command } from '../command.js';
import { count } from '../format.js';

const exportCommand = command({
  name: 'export',
  summary: 'write pages, links, cores, communities, themes, memberships or categories to a file or a pipe',
  arguments: [
    ['<run>', 'a run folder'],
    ['<what>', EXPORTS.join(', ')],
  ],
  settings: exportSettings,
  work: 'threads',
  examples: [
    'export run communities | head -1',
    'export run memberships --out memberships.csv',
    'export run categories --out categories.csv',
    'export run links --out links.parquet',
    'export run communities --community 3 --out cheese.gexf',
  ],
  async run([folder, what], options, { control, json, print }) {
    const toFile = options.out !== undefined && options.out !== '-';
    if (!toFile && json && options.format !== undefined && !options.format.startsWith('json')) {
      throw new WebtrawlError(
        'usage',
        `--json and --format ${options.format} both want standard output. Add --out FILE`,
      );
    }
    if (!toFile && options.format === 'parquet' && process.stdout.isTTY) {
      throw new WebtrawlError('usage', 'Parquet is not text. Write it to a file, with --out FILE');
    }
    const [{ StoredRun }, { exportRun }] = await Promise.all([
      import('../../store/run.js'),
      import('../../features/export/export.js'),
    ]);
    const format = json && !toFile ? 'json' : options.format;
    // Rows may reach the terminal, through a pipe too, and a progress line would be drawn into them.
    const onProgress = toFile ? control.onProgress : undefined;
    const run = new StoredRun(folder);
    const summary = await exportRun(run, what as ExportName, { ...options, format }, { ...control, onProgress });
    if (toFile) print(summary, () => [`Wrote ${summary.out} (${summary.format}); ${what}: ${count(summary.count)}`]);
  },
});

export const exportCommands: Command[] = [exportCommand];
