// What a load found, and what it could not read.
import { join } from 'node:path';
import type { Problem, TableReading } from '../../formats/reader.js';
import { Blobs, writeBlobs } from '../../store/blobs.js';
import { recordType } from '../../store/records.js';
import type { StoredRun } from '../../store/run.js';
import { writeSections } from '../../store/section-writer.js';
import type { LearnedIdentity } from '../../url/identity.js';
import type { Platform } from './merge/sites.js';

export interface LoadSummary extends LearnedIdentity {
  pages: number;
  captured: number;
  /** Less self-links and repeats. */
  links: number;
  sites: number;
  /** The platforms whose accounts were taken for sites. Absent from runs of format 1. */
  platforms?: Platform[];
  selfLinks: number;
  repeats: number;
  /** Links that are marked (see url/link-marks.ts) wherever they occur. */
  markedLinks: number;
  unnamedVertices: number;
  files: number;
  bytes: number;
  formats: Record<string, number>;
  parts: { parsed: number; reused: number };
  /** Captures, redirects and revisits read. */
  records: Record<string, number>;
  /** What was left out by design, by kind. */
  skipped: Record<string, number>;
  /** What was loaded but needs a warning, by kind. Like `tables`, it is absent from runs of format 1. */
  notices?: Record<string, number>;
  tables?: TableReading[];
  /** Places where a file was damaged. */
  damaged: number;
  damagedFiles: number;
  /** The first few of those places. */
  problems: Problem[];
}

const problemRecord = recordType<Problem>('run', 'Problem');

export const writeProblems = (folder: string, problems: Problem[]): void =>
  writeSections(join(folder, 'problems.bin'), (writer) =>
    writeBlobs(writer, 'problems', problems.map(problemRecord.encode)),
  );

/** Every damaged place, up to 1,000 for each part of a file. */
export function* readProblems(run: StoredRun): Generator<Problem> {
  const problems = new Blobs(run.file('load', 'problems.bin'), 'problems');
  for (let k = 0; k < problems.count; k++) yield problemRecord.decode(problems.bytes(k));
}
