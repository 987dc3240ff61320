// What the steps of the merge have in common.
import { join } from 'node:path';
import type { Workers } from '../../../runtime/workers.js';
import type { StoredRun } from '../../../store/run.js';
import type { SectionFile } from '../../../store/section-file.js';
import { writeSections } from '../../../store/section-writer.js';
import type { LoadSettings } from '../settings.js';
import type { ShardRecord } from '../shard.js';

export interface MergeShard extends ShardRecord {
  readonly path: string;
  /** Its place among the shards, and the records in those before it. */
  readonly index: number;
  readonly firstRecord: number;
}

export interface MergeContext {
  /** Holds the shards, and gets the snapshot's files. */
  readonly result: string;
  /** For the tasks' files. It outlives a kill, and is this merge's own. */
  readonly folder: string;
  readonly shards: MergeShard[];
  readonly settings: LoadSettings;
  readonly workers: Workers;
  /** The work is too little to be worth threads. */
  readonly small: boolean;
  skip(what: string, count: number): void;
}

/** The path of a list that is too long to repeat in every task's input. */
export interface ListFile<T> {
  readonly path: string;
  /** Never present: it carries the items' type. */
  readonly items?: T[];
}

export function writeList<T>({ folder }: MergeContext, name: string, items: T[]): ListFile<T> {
  const path = join(folder, `${name}.list`);
  writeSections(path, { json: Buffer.from(JSON.stringify(items)) });
  return { path };
}

const lists = new WeakMap<SectionFile, unknown[]>();

export function readList<T>(run: StoredRun, { path }: ListFile<T>): T[] {
  const file = run.open(path);
  if (!lists.has(file)) lists.set(file, JSON.parse(Buffer.from(file.section('json').copy()).toString()));
  return lists.get(file) as T[];
}

/** Deals the shards out to a few tasks, for a pass whose every task returns a bit for each page. */
export function shardGroups({ shards, workers, small }: MergeContext): MergeShard[][] {
  const count = Math.min(shards.length, small ? 1 : Math.max(8, workers.threads));
  return Array.from({ length: count }, (_, group) => shards.filter(({ index }) => index % count === group));
}

export const linksIn = (shards: readonly ShardRecord[]): number => shards.reduce((sum, { links }) => sum + links, 0);

/** A section of 32-bit numbers, a piece at a time. */
export function* wordSpans(file: SectionFile, section: string): Generator<Uint32Array> {
  for (const span of file.section(section).spans()) yield new Uint32Array(span);
}
