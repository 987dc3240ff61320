// The manifest names a run's current results. It is one line of text with the format version, then a Manifest
// record, then a checksum. Replacing it is the one step that makes a result appear.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { WebtrawlError } from '../core/errors.js';
import { readIfPresent, writeAtomically } from '../formats/write/atomic-files.js';
import type { Fingerprint } from './fingerprint.js';
import { recordType } from './records.js';
import { checkedContent, withChecksum } from './sealed.js';

export const FORMAT_VERSION = 2;
export const MANIFEST = 'manifest.pb';

export interface StageRecord {
  name: string;
  key: string;
  folder: string;
  needs: Record<string, string>;
  settingsJson: string;
  summaryJson: string;
  inputs: Fingerprint[];
  webtrawlVersion: string;
  nodeVersion: string;
  finished: number;
  seconds: number;
  peakBytes: number;
  threads: number;
  files: string[];
}

const manifest = recordType<{ stages: StageRecord[] }>('run', 'Manifest');

const headOf = (format: number) => Buffer.from(`webtrawl run, format ${format}\n`);

export function readManifest(folder: string): StageRecord[] {
  const path = join(folder, MANIFEST);
  const file = readIfPresent(path);
  if (!file) {
    const cause = existsSync(folder) ? 'is not a run' : 'does not exist';
    throw new WebtrawlError('run', `${folder} ${cause}. Make a run with: webtrawl load INPUT --out ${folder}`);
  }
  const content = checkedContent(file);
  const [line, format] = /^webtrawl run, format (\d+)\n/.exec(file.toString('latin1', 0, 40)) ?? [];
  // A flipped bit in the number itself must not pass for a newer format.
  const isFlipped = () =>
    Array.from({ length: FORMAT_VERSION }, (_, k) => headOf(k + 1)).some((head) =>
      checkedContent(Buffer.concat([head, file.subarray(head.length)])),
    );
  if (Number(format) > FORMAT_VERSION && !isFlipped()) {
    throw new WebtrawlError(
      'run',
      `${folder} is a run of format ${format}, and this webtrawl reads up to format ${FORMAT_VERSION}. Install a newer webtrawl`,
    );
  }
  if (!content || !line) {
    throw new WebtrawlError(
      'damaged',
      `${path} is damaged: it fails its checksum. Restore it from a copy, or make the run again: repeat its run or load command with --force`,
    );
  }
  return manifest.decode(content.subarray(line.length)).stages;
}

export function writeManifest(folder: string, stages: StageRecord[]): void {
  const content = Buffer.concat([headOf(FORMAT_VERSION), manifest.encode({ stages })]);
  writeAtomically(join(folder, MANIFEST), withChecksum(content), { durable: true });
}

/** The format that a run was last written in. */
export const formatOf = (folder: string): number =>
  Number(/\d+/.exec(readIfPresent(join(folder, MANIFEST))?.toString('latin1', 0, 40) ?? '')?.[0] ?? FORMAT_VERSION);
