// Looks at the start of a file, so that readers can tell its format from its content.
import type { InputFile, Source } from '../reader.js';
import { type Bytes, NO_BYTES, withFile } from './bytes.js';
import { compressionOf, openContent } from './content.js';

const HEAD_BYTES = 1 << 16;

/** Damage never throws: the head is then what can be read, and the reader reports the damage. */
export const sniff = (file: InputFile): Promise<Source> =>
  withFile(file.path, async (bytes) => ({ ...file, size: bytes.size, ...(await sniffBytes(bytes)) }));

export async function sniffBytes(bytes: Bytes): Promise<Pick<Source, 'compression' | 'head'>> {
  const compression = compressionOf(bytes);
  const content = await openContent(bytes, compression);
  let head = NO_BYTES;
  while (head.length < HEAD_BYTES && content.advance(() => {})) {
    head = Buffer.concat([head, content.view(0, HEAD_BYTES - head.length)]);
  }
  content.close();
  return { compression, head };
}
