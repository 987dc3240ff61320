import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crawl } from '../../../src/features/crawl/crawl.js';
import { folderWith, parseLines } from '../../support/runs.js';

export const newOut = () => join(folderWith(), 'crawl');

export const logOf = (out) => parseLines(readFileSync(join(out, '.crawl/log.jsonl'), 'utf8')).filter(({ url }) => url);

/** A crawl with no delay that may reach loopback. Beside its summary are its log and its warnings. */
export async function crawled(seeds, options = {}) {
  const warnings = [];
  const settings = { out: newOut(), delay: 0, allowPrivate: true, ...options };
  const summary = await crawl([seeds].flat(), settings, { onWarning: (message) => warnings.push(message) });
  return { ...summary, entries: logOf(summary.out), warnings };
}

/** The milliseconds between a server's requests. */
export const gapsOf = ({ requests }) => requests.slice(1).map(({ time }, k) => time - requests[k].time);
