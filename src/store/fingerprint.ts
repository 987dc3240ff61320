// Tells whether an input has changed, without reading terabytes to find out.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { WebtrawlError } from '../core/errors.js';

export interface Fingerprint {
  path: string;
  size: number;
  modified: number;
  sample: number;
}

const SAMPLE_BYTES = 1 << 16;
const buffer = Buffer.allocUnsafeSlow(SAMPLE_BYTES);

export function fingerprint(path: string): Fingerprint {
  const descriptor = openSync(path, 'r');
  try {
    const stats = fstatSync(descriptor);
    if (stats.isDirectory())
      throw new WebtrawlError('input', `${path} is a folder, and a file is needed. Check the path`);
    let sample = 0;
    const starts = !stats.isFile() ? [] : stats.size > SAMPLE_BYTES ? [0, stats.size - SAMPLE_BYTES] : [0];
    for (const start of starts)
      sample = crc32(buffer.subarray(0, readSync(descriptor, buffer, 0, SAMPLE_BYTES, start)), sample);
    // A pipe cannot be sampled without using it up, so it always counts as changed.
    return { path, size: stats.size, modified: stats.isFile() ? stats.mtimeMs : Date.now(), sample };
  } finally {
    closeSync(descriptor);
  }
}

export const sameContent = (a: Fingerprint, b: Fingerprint): boolean =>
  a.size === b.size && a.modified === b.modified && a.sample === b.sample;
