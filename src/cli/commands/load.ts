import { WebtrawlError } from '../../core/errors.js';
import { path } from '../../core/settings.js';
import { loadFlags } from '../../features/load/settings.js';
import { command } from '../command.js';
import { loadLines, loadWarnings } from '../reports/load.js';

export const loadCommand = command({
  name: 'load',
  summary: 'read archives, link tables and page records into a run',
  arguments: [['<input...>', 'files, folders or globs; - is standard input. Formats are told from content']],
  settings: { out: path('the run folder to write', 'RUN'), ...loadFlags },
  work: 'stage',
  examples: [
    'load crawl/*.warc.gz --out run',
    'load links.csv pages.jsonl --out run',
    'load crawl --grain host --from 2009 --out run',
  ],
  async run(inputs, { out, ...options }, { control, print }) {
    if (!out) throw new WebtrawlError('usage', 'say where the run goes, with --out RUN');
    const [{ withSession }, { loadSnapshot }] = await Promise.all([
      import('../../runtime/session.js'),
      import('../../features/load/load.js'),
    ]);
    const summary = await withSession(out, { ...control, create: true }, (session) =>
      loadSnapshot(session, inputs, options),
    );
    for (const warning of loadWarnings(summary, out)) control.onWarning?.(warning);
    print(summary, loadLines);
  },
});
