// The commands that look at a run and change nothing.
import { WebtrawlError } from '../../core/errors.js';
import { type Command, command } from '../command.js';
import { bytes, plural } from '../format.js';
import { showCommand } from './show.js';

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
