// Refuses a snapshot that is too large as soon as that is known, not after hours of parsing.
import { MAX_PAGES } from '../../core/csr.js';
import { WebtrawlError } from '../../core/errors.js';
import { requireMemory } from '../../core/memory-budget.js';
import type { Part } from '../../formats/reader.js';
import type { PartRecord } from './shard-sink.js';

export const tooManyPages = (subject: string): WebtrawlError =>
  new WebtrawlError(
    'resources',
    `${subject} more than the ${MAX_PAGES.toLocaleString('en-US')} pages that a run holds. Load a part of the graph`,
  );

/** Several files may be about the same pages, so only the largest statement is sure. */
export function checkStatedSizes(parts: readonly Part[]): void {
  let most = 0;
  for (const { file, pages = 0 } of parts.flatMap(({ stated }) => stated ?? [])) {
    if (pages >= MAX_PAGES) throw tooManyPages(`${file} says that it has ${pages.toLocaleString('en-US')} pages,`);
    most = Math.max(most, pages);
  }
  if (most > 0) requireMemory(most);
}

/** Vertex tables list the pages of a graph whose links are far more work, so they are read first. */
export const listsPages = ({ format }: Part): boolean => format === 'vertex table';

/** Takes what such parts gave. A table that is given twice names no more numbers than its largest. */
export function checkListedPages(parts: readonly PartRecord[]): void {
  const shards = parts.flatMap((part) => part.shards);
  const names = shards.reduce((sum, shard) => sum + shard.sortedNames, 0);
  const numbers = shards.reduce((most, shard) => Math.max(most, shard.numberLimit), 0);
  if (names > 0) requireMemory(Math.min(names, numbers));
}
