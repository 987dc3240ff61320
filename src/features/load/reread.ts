// The task of the load's second pass (see second-pass.ts).
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lowerBound } from '../../core/arrays.js';
import type { Settings } from '../../core/settings.js';
import { CaptureReader } from '../../formats/archive/captures.js';
import type { ArchiveRecord } from '../../formats/archive/records.js';
import { SegmentJoiner } from '../../formats/archive/segments.js';
import { pageName } from '../../formats/archive/status.js';
import { readPart } from '../../formats/plan.js';
import type { Part } from '../../formats/reader.js';
import type { Task } from '../../runtime/task.js';
import { Choice } from '../../url/choice.js';
import { writePart } from './parts.js';
import { hashOfId, writeDigestHash } from './record-keys.js';
import type { parseSettings } from './settings.js';
import { Has } from './shard.js';
import { ShardSink } from './shard-sink.js';

export interface RereadInput {
  name: string;
  settings: Settings<typeof parseSettings>;
  strict: boolean;
  /** To join segments: the parts with first segments, and those with continuations. */
  parts: Part[];
  continued?: Part[];
  /** To find originals instead: the file in the work folder with the hashes of their digests and URLs. */
  wanted?: string;
}

export const STRAY_CONTINUATIONS = 'continuations of records that are no page in the inputs';

/** Drops what the first pass has already stored, counted or reported, unless a joined record is being read. */
class SecondPassSink extends ShardSink {
  isReadingJoined = false;
  onSegment: (record: ArchiveRecord) => void = () => {};
  private wanted: Uint32Array = new Uint32Array();
  private readonly hash = new Uint32Array(2);

  findOriginals(wanted: Uint32Array): void {
    this.wanted = wanted;
    this.extraFlags = Has.filtered;
  }

  override wants(date: number | undefined, name?: string, digest?: string): boolean {
    if (this.isReadingJoined) return super.wants(date, name);
    const { wanted, hash } = this;
    if (wanted.length === 0 || name === undefined || super.wants(date, name)) return false;
    const isWanted = (key: number) => wanted[lowerBound(wanted, key)] === key;
    if (digest) writeDigestHash(digest, hash, 0);
    return (Boolean(digest) && isWanted(hash[0])) || isWanted(hashOfId(pageName(name)));
  }

  override segment(record: ArchiveRecord): void {
    this.onSegment(record);
  }

  override otherRequest(): void {}

  override skip(what: string, count?: number): void {
    if (this.isReadingJoined) super.skip(what, count);
  }

  override problem(file: string, place: string, cause: string): void {
    if (this.isReadingJoined) super.problem(file, place, cause);
  }
}

async function joinSegments({ parts, continued = [], settings }: RereadInput, sink: SecondPassSink): Promise<void> {
  const joiner = new SegmentJoiner();
  const fileOf = new Map<string | undefined, string>();
  let strays = 0;
  const read = (record: ArchiveRecord, missing?: number) => {
    const { id, url } = record.header;
    const problem = (cause: string) => sink.problem(fileOf.get(id) ?? '', `record ${id}`, cause);
    sink.isReadingJoined = true;
    if (missing !== undefined) {
      problem(`the record of ${url} is split, and its segment ${missing} is not in the inputs; its start is kept`);
      record.header.isTruncated = true;
    }
    new CaptureReader({ sink, problem }).read(record);
    sink.isReadingJoined = false;
    sink.rest();
  };
  for (const part of parts) {
    sink.onSegment = (record) => {
      if (record.header.type === 'continuation') return;
      fileOf.set(record.header.id, part.files[0]);
      joiner.start(record);
    };
    await readPart(part, sink, settings);
  }
  sink.onSegment = (record) => {
    if (record.header.type !== 'continuation') return;
    if (!fileOf.has(record.header.segmentOrigin)) strays++;
    const whole = joiner.continue(record);
    if (whole) read(whole);
  };
  for (const part of continued) await readPart(part, sink, settings);
  for (const { record, missing } of joiner.rest()) read(record, missing);
  sink.isReadingJoined = true;
  sink.skip(STRAY_CONTINUATIONS, strays);
}

export const reread: Task<RereadInput, void> = {
  name: 'load/reread',
  async run(input, { work }) {
    const { name, parts, wanted, settings, strict } = input;
    const sink = new SecondPassSink(join(work, name), new Choice(settings), strict);
    try {
      if (wanted === undefined) await joinSegments(input, sink);
      else {
        sink.findOriginals(new Uint32Array(new Uint8Array(readFileSync(join(work, wanted))).buffer));
        await readPart(parts[0], sink, settings);
      }
      const record = sink.finish();
      // The originals have been counted as left out, which as pages they are.
      writePart(work, name, wanted === undefined ? record : { ...record, counts: {} });
    } finally {
      sink.abandon();
    }
  },
};
