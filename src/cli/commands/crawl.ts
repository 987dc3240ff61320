import { crawlSettings } from '../../features/crawl/settings.js';
import { command } from '../command.js';
import { crawlLines } from '../reports/crawl.js';

export const crawlCommand = command({
  name: 'crawl',
  summary: 'fetch the pages on a topic from the live Web, the most promising first, into WARC files',
  arguments: [['<seeds...>', 'URLs to start from, or files with one on each line']],
  settings: crawlSettings,
  examples: [
    'crawl seeds.txt --out crawl --contact you@example.org',
    'crawl https://example.org/ --topic "sourdough baking" --out crawl',
    'crawl seeds.txt --model topics.model --category course --max-pages 5000 --out crawl',
  ],
  async run(seeds, options, { control, print }) {
    const { crawl } = await import('../../features/crawl/crawl.js');
    print(await crawl(seeds, options, control), crawlLines);
  },
});
