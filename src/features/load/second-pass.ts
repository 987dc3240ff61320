// Decides which parts of the archives must be read a second time, because a record needs others that may be in any
// file: the segments of a split record, and the original of a revisit if the user's filters left that out. Most loads
// have neither. Reading again costs less than storing every filtered page in case it is needed.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { asBuffer, Uint32List } from '../../core/arrays.js';
import { NameTable } from '../../core/names.js';
import { resolveSettings } from '../../core/settings.js';
import { archiveReaders } from '../../formats/archive/readers.js';
import type { Part } from '../../formats/reader.js';
import { writeAtomically } from '../../formats/write/atomic-files.js';
import type { StageContext } from '../../runtime/stage.js';
import { digest } from '../../store/digest.js';
import { SectionFile } from '../../store/section-file.js';
import { readPartRecord, sharePart } from './parts.js';
import { KEY_WORDS, Key } from './record-keys.js';
import { type RereadInput, reread, STRAY_CONTINUATIONS } from './reread.js';
import { type LoadSettings, parseSettings } from './settings.js';
import { Field, Has, RECORD_WORDS } from './shard.js';
import { OUTSIDE_DATES, OUTSIDE_URLS, type PartRecord } from './shard-sink.js';

/**
 * `records` are what the first pass made of `parts`, with their shards in the result folder. Returns further ones,
 * and counts in `records` the continuations that need no reading.
 */
export async function readSecondPass(
  { workers, work, result }: StageContext,
  parts: Part[],
  records: PartRecord[],
  all: LoadSettings,
): Promise<PartRecord[]> {
  const isArchive = ({ format }: Part) => archiveReaders.some((reader) => reader.format === format);
  const having = (has: (record: PartRecord) => unknown) =>
    parts.filter((part, k) => isArchive(part) && has(records[k]));
  const jobs: Pick<RereadInput, 'parts' | 'continued' | 'wanted'>[] = [];

  const [split, continued] = [having(({ counts }) => counts.splitPages), having(({ counts }) => counts.continuations)];
  if (split.length > 0) jobs.push({ parts: split, continued });
  else {
    for (const { counts, skipped } of records)
      if (counts.continuations) skipped[STRAY_CONTINUATIONS] = counts.continuations;
  }

  const filtered = having(({ skipped }) => skipped[OUTSIDE_DATES] || skipped[OUTSIDE_URLS]);
  const hasRevisits = records.some(({ counts }) => counts.revisits > 0);
  const keys = filtered.length > 0 && hasRevisits ? asBuffer(missingOriginals(result, records)) : undefined;
  if (keys?.length) {
    const wanted = `${createHash('sha256').update(keys).digest('hex').slice(0, 24)}.wanted`;
    writeAtomically(join(work, wanted), keys);
    for (const part of filtered) jobs.push({ parts: [part], wanted });
  }
  if (jobs.length === 0) return [];

  const settings = resolveSettings(parseSettings, all);
  // A shard's name is a digest of its part's files and settings.
  const firstPass = digest(records.map(({ shards }) => shards.map(({ file }) => file)));
  const tasks = jobs.map((job) => ({ ...job, name: digest([firstPass, job]), settings, strict: all.strict }));
  const partsOf = (task: RereadInput) => [...task.parts, ...(task.continued ?? [])];
  await workers.map(reread, tasks, {
    step: 'reading again, for split and revisited records',
    unit: 'bytes',
    weight: (task) => partsOf(task).reduce((sum, { bytes }) => sum + bytes, 0),
    label: (task) => task.parts[0].files[0],
    files: (task) => partsOf(task).map(({ files }) => files[0]),
  });
  return tasks.map(({ name }) => {
    const record = readPartRecord(work, name);
    sharePart(work, result, name, record);
    return record;
  });
}

/** The sorted hashes of the digest and the URL of each revisit's original, unless that URL has that digest already. */
function missingOriginals(folder: string, parts: PartRecord[]): Uint32Array {
  const words = new Uint32Array(4);
  const bytes = new Uint8Array(words.buffer);
  /** Leaves in `words` the digest (0 if none), the name, and for a revisit its original's URL. */
  const eachRecord = (kind: number, visit: () => void) => {
    for (const { file, records } of parts.flatMap(({ shards }) => shards)) {
      if (records === 0) continue;
      const sections = new SectionFile(join(folder, file));
      const [fields, keys] = ['records', 'keys'].map((name) => new Uint32Array(sections.section(name).copy()));
      for (let k = 0; k < records; k++) {
        if (!(fields[RECORD_WORDS * k + Field.flags] & kind)) continue;
        words[0] = fields[RECORD_WORDS * k + Field.digest];
        words[1] = fields[RECORD_WORDS * k + Field.digest + 1];
        words[2] = keys[KEY_WORDS * k + Key.name];
        words[3] = keys[KEY_WORDS * k + Key.originalUrl];
        visit();
      }
    }
  };
  const KEY_BYTES = 12;
  const sought = new NameTable();
  eachRecord(Has.revisit, () => sought.intern(bytes, 0, KEY_BYTES));
  const isPresent = new Uint8Array(sought.size);
  eachRecord(Has.capture | Has.redirect, () => {
    const found = words[0] === 0 ? -1 : sought.find(bytes, 0, KEY_BYTES);
    if (found >= 0) isPresent[found] = 1;
  });
  const wanted = new Uint32List();
  eachRecord(Has.revisit, () => {
    if (isPresent[sought.find(bytes, 0, KEY_BYTES)]) return;
    wanted.push(words[0]);
    wanted.push(words[3]);
  });
  return wanted.view().sort();
}
