// The stored cores, by URL.
import { WebtrawlError } from '../../../core/errors.js';
import type { StoredRun } from '../../../store/run.js';
import { Snapshot } from '../../load/index.js';
import { type CoreList, centersOf, coreCount, fansOf } from '../core-list.js';
import { Cores } from '../stored.js';

export interface CoreRow {
  /** From 1. */
  readonly id: number;
  readonly fans: string[];
  readonly centers: string[];
}

function rowOf(snapshot: Snapshot, cores: CoreList, c: number, id: number): CoreRow {
  const urls = (pages: Uint32Array) => Array.from(pages, (page) => snapshot.url(page));
  return { id, fans: urls(fansOf(cores, c)), centers: urls(centersOf(cores, c)) };
}

export function* coreRows(run: StoredRun): Generator<CoreRow> {
  const snapshot = run.view(Snapshot);
  for (const [cores, first] of run.view(Cores).batches()) {
    for (let c = 0; c < coreCount(cores); c++) yield rowOf(snapshot, cores, c, first + c + 1);
  }
}

export function coreById(run: StoredRun, id: number): CoreRow {
  const cores = run.view(Cores);
  if (!Number.isInteger(id) || id < 1 || id > cores.count) {
    const next = cores.count > 0 ? `Give a number from 1 to ${cores.count}` : 'The trawl found none';
    throw new WebtrawlError('not-found', `${run.name} has no core ${id}. ${next}`);
  }
  return rowOf(run.view(Snapshot), cores.slice(id - 1, id), 0, id);
}
