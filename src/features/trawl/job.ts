// What the modes of the trawl have in common: the peeled graph, the way it reaches tasks, and the summary.
import { join } from 'node:path';
import type { Adjacency } from '../../core/csr.js';
import { freeDeadArrays } from '../../runtime/memory.js';
import type { StageContext } from '../../runtime/stage.js';
import type { Workers } from '../../runtime/workers.js';
import type { StoredRun } from '../../store/run.js';
import { writeSections } from '../../store/section-writer.js';
import type { Bipartite, CoreSize } from './bipartite.js';
import { peel } from './peel.js';
import type { TrawlSettings } from './settings.js';
import type { Arrays, Handle } from './shared.js';
import type { Found, TrawlSummary } from './summary.js';

export interface Job {
  readonly graph: Bipartite;
  readonly size: CoreSize;
  readonly limit: number;
  /** Milliseconds since 1970. */
  readonly deadline: number | undefined;
  readonly workers: Workers;
  /** Makes arrays on shared memory known to tasks. */
  share<T extends Arrays>(name: string, arrays: T): Handle<T>;
}

export interface JobSource {
  readonly run: StoredRun;
  readonly workers: Workers;
  readonly links: Adjacency;
  readonly raw: boolean;
  readonly siteOf: Uint32Array | undefined;
  readonly oneSite: string[] | undefined;
  /** A stage's tasks may run on other machines, so what they share goes through its work folder. */
  readonly stage?: StageContext;
}

/** Peels the links, has `find` trawl what is left, and sums up both. */
export async function trawlLinks(
  { workers, links, raw, siteOf, oneSite, stage }: JobSource,
  { fans, centers, all, limit = Number.MAX_SAFE_INTEGER, timeout }: TrawlSettings,
  find: (job: Job) => Promise<Found>,
): Promise<TrawlSummary> {
  const deadline = timeout === undefined ? undefined : Date.now() + 1000 * timeout;
  const size = { fans, centers };
  workers.progress('peeling');
  const { graph, peeled, left } = peel(links, size, siteOf);
  freeDeadArrays();
  const share: Job['share'] = (name, arrays) => (stage ? store(stage, name, arrays) : arrays);
  const found = await find({ graph, size, limit, deadline, workers, share });
  return { ...found, fans, centers, all, raw, peeled, left, ...(oneSite && { oneSite }) };
}

function store({ run, work, key }: StageContext, name: string, arrays: Arrays): string {
  const file = `${key}-${name}.bin`;
  const path = join(work, file);
  writeSections(path, arrays);
  // Threads of this machine are handed the arrays themselves.
  for (const [section, { buffer, byteLength }] of Object.entries(arrays)) {
    if (buffer instanceof SharedArrayBuffer && buffer.byteLength === byteLength) run.adopt([[path, section, buffer]]);
  }
  return file;
}
