// A gzip file cannot be cut, but inflating and parsing can overlap: zlib inflates the next chunk on libuv's thread
// pool while this thread parses the present one.
import { createReadStream, statSync } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { chunksOf } from '../stream/chunks.js';

/** Large, because zlib waits for this thread's event loop after each. */
const CHUNK_BYTES = 1 << 20;
const LEAST_FILE_BYTES = 1 << 20;

/** zlib takes about twice the time of our own inflater, so this pays only for a file that would leave a core idle. */
export const isWorthInflatingAhead = (fileBytes: number, loadBytes: number): boolean =>
  fileBytes >= LEAST_FILE_BYTES && fileBytes > 0.75 * loadBytes;

/** As `chunksOf`. zlib cannot say where damage is, so after any the file is inflated again by `chunksOf`. */
export async function* gunzipAhead(
  path: string,
  onDamage: (place: string, cause: string) => void,
): AsyncIterable<Buffer> {
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES, ...{ readableHighWaterMark: 2 * CHUNK_BYTES } });
  let given = 0;
  try {
    for await (const chunk of pipeline(createReadStream(path, { highWaterMark: CHUNK_BYTES }), gunzip, () => {})) {
      given += chunk.length;
      yield chunk;
    }
    if (gunzip.bytesWritten === statSync(path).size) return;
  } catch {
    // The second reading meets the same fault, and reports it.
  }
  for await (const chunk of chunksOf(path, 'gzip', onDamage)) {
    if (chunk.length > given) yield chunk.subarray(given);
    given = Math.max(0, given - chunk.length);
  }
}
