import { serveSettings } from '../../explorer/settings.js';
import { type Command, command } from '../command.js';

const serveCommand = command({
  name: 'serve',
  summary: 'explore and curate a run in a browser, until stopped',
  arguments: [['<run>', 'a run folder']],
  settings: serveSettings,
  work: 'threads',
  examples: [
    'serve run',
    'serve run --port 8080 --read-only',
    'serve run --host 0.0.0.0',
    'serve run --replay http://localhost:8080/my-collection/',
  ],
  async run([folder], options, { control, print }) {
    const { serve } = await import('../../explorer/serve.js');
    const { url, close } = await serve(folder, options, control);
    const stopped = new Promise((stop) => {
      for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, stop);
    });
    print({ url }, () => [`The explorer is at ${url}`, 'Open that in a browser. Ctrl-C stops it']);
    await stopped;
    await close();
  },
});

export const serveCommands: Command[] = [serveCommand];
