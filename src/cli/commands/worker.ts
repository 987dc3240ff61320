import { WebtrawlError } from '../../core/errors.js';
import { text } from '../../core/settings.js';
import { command } from '../command.js';
import { oneLine, plural } from '../format.js';

export const workerCommand = command({
  name: 'worker',
  summary: 'run the tasks of a Redis queue, until stopped',
  arguments: [],
  settings: { queue: text('the Redis server, as redis://HOST:PORT or rediss://:PASSWORD@HOST:PORT', 'URL') },
  work: 'threads',
  examples: ['worker --queue redis://localhost:6379', 'worker --queue redis://localhost:6379 --threads 8'],
  async run(_, { queue }, { control, print }) {
    if (!queue) throw new WebtrawlError('usage', 'say which queue to work for, with --queue redis://HOST:PORT');
    const { workQueue } = await import('../../runtime/queue/queue-worker.js');
    const stop = new AbortController();
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop.abort());
    const onEvent = (message: string) => process.stderr.write(`${oneLine(message)}\n`);
    const tasks = await workQueue(queue, { ...control, signal: stop.signal, onEvent });
    print({ tasks }, () => [`Stopped after ${plural(tasks, 'task')}`]);
  },
});
