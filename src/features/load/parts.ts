// A parsed part is kept as NAME.part, a section file with its PartRecord, beside its shards. NAME is a digest of
// all that decides its content, so a part that is found again, in work or in the last load, is not parsed again.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { WebtrawlError } from '../../core/errors.js';
import { shareFile } from '../../formats/write/atomic-files.js';
import { recordType } from '../../store/records.js';
import { SectionFile } from '../../store/section-file.js';
import { writeSections } from '../../store/section-writer.js';
import type { PartRecord } from './shard-sink.js';

const partRecord = recordType<PartRecord>('run', 'PartRecord');

export const writePart = (folder: string, name: string, part: PartRecord): void =>
  writeSections(join(folder, `${name}.part`), { record: partRecord.encode(part) });

/** The part, if `folder` holds all of it unharmed. */
export function intactPart(folder: string, name: string): PartRecord | undefined {
  if (!existsSync(join(folder, `${name}.part`))) return undefined;
  try {
    const part = readPartRecord(folder, name);
    for (const { file } of part.shards) new SectionFile(join(folder, file)).verify();
    return part;
  } catch (error) {
    if (error instanceof WebtrawlError && error.code === 'damaged') return undefined;
    throw error;
  }
}

export const readPartRecord = (folder: string, name: string): PartRecord =>
  partRecord.decode(new SectionFile(join(folder, `${name}.part`)).section('record').uint8());

export function sharePart(from: string, to: string, name: string, part: PartRecord): void {
  for (const file of [...part.shards.map((shard) => shard.file), `${name}.part`]) {
    rmSync(join(to, file), { force: true });
    shareFile(join(from, file), join(to, file));
  }
}
