import type { CrawlSummary } from '../features/crawl/crawl.js';
import { crawlSettings } from '../features/crawl/settings.js';
import { type QueryOptions, queryOptions } from './options.js';

/** Fetches pages from the live Web into WARC files in the folder `out`. A seed is a URL, or a file of them. */
export async function crawl(
  seeds: string | string[],
  options: QueryOptions<typeof crawlSettings> & { out: string },
): Promise<CrawlSummary> {
  const crawler = await import('../features/crawl/crawl.js');
  return crawler.crawl([seeds].flat(), ...queryOptions(crawlSettings, options ?? {}));
}
