// A curator's decisions, as readable JSON beside the results. They are keyed by URL and no stage removes them,
// so they survive a new trawl; copy the file into another run to carry them to a newer snapshot.
import { join } from 'node:path';
import { messageOf, WebtrawlError } from '../../core/errors.js';
import { checkShape, describeMismatch } from '../../formats/text/shape.js';
import { readIfPresent, writeAtomically } from '../../formats/write/atomic-files.js';
import type { StoredRun } from '../../store/run.js';
import { withCurationLock } from './lock.js';
import { type Curation, curationSchema } from './schema.js';

export const curationFile = (runFolder: string): string => join(runFolder, 'curation.json');

/** V8 gives a syntax error's place as an offset, or else quotes the text around it. */
function syntaxFault(text: string, error: unknown): string {
  const message = messageOf(error).replace(/\s+/g, ' ');
  const [, cause, offset] = /^(.*?)(?: in JSON)? at position (\d+)/.exec(message) ?? [];
  if (!cause) return message;
  const lines = text.slice(0, Number(offset)).split('\n');
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}: ${cause}`;
}

function parseCuration(path: string, content: Buffer | undefined): Curation {
  if (!content) return { communities: [], themes: [], categories: [], directory: [] };
  const unreadable = (cause: string) =>
    new WebtrawlError('input', `${path}: ${cause}${cause.endsWith('?') ? '' : '.'} Mend the file, or move it away`);
  const text = new TextDecoder().decode(content);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw unreadable(syntaxFault(text, error));
  }
  return checkShape(curationSchema(), value, (mismatch) => unreadable(describeMismatch(mismatch)));
}

export function readCuration(runFolder: string): Curation {
  const path = curationFile(runFolder);
  return parseCuration(path, readIfPresent(path));
}

export function updateCuration(runFolder: string, change: (curation: Curation) => void): void {
  withCurationLock(runFolder, () => {
    const curation = readCuration(runFolder);
    change(curation);
    writeAtomically(curationFile(runFolder), `${JSON.stringify(curation, null, 2)}\n`, { durable: true });
  });
}

/** Wraps `derive`, so that it runs again only when the content of the run's curation.json has changed. */
export function cachedByCuration<T>(derive: (run: StoredRun, curation: Curation) => T): (run: StoredRun) => T {
  const cache = new WeakMap<StoredRun, { content: Buffer | undefined; value: T }>();
  return (run) => {
    const path = curationFile(run.folder);
    const content = readIfPresent(path);
    const cached = cache.get(run);
    if (cached && (content ? cached.content?.equals(content) : !cached.content)) return cached.value;
    const value = derive(run, parseCuration(path, content));
    cache.set(run, { content, value });
    return value;
  };
}
