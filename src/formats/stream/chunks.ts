// The content of a plain, gzip or zstd file, in order and in bounded memory.
import { FileBytes } from './bytes.js';
import { type Compression, openContent } from './content.js';

const CHUNK_BYTES = 1 << 20;

/**
 * A chunk is good only until the next is asked for: copy what must be kept. Damage ends the content, after all that
 * comes before it, with one call of `onDamage`.
 */
export async function* chunksOf(
  path: string,
  compression: Compression,
  onDamage: (place: string, cause: string) => void,
): AsyncIterable<Buffer> {
  const file = new FileBytes(path);
  const content = await openContent(file, compression);
  let damage: [offset: number, cause: string] | undefined;
  try {
    while (
      content.advance((...found) => {
        damage = found;
      })
    ) {
      if (damage) return onDamage(`byte ${damage[0]}`, `${damage[1]}; the rest of the file is not read`);
      for (let position = 0, length = CHUNK_BYTES; length === CHUNK_BYTES; position += length) {
        const chunk = content.view(position, CHUNK_BYTES);
        length = chunk.length;
        if (length > 0) yield chunk;
      }
    }
    if (damage) onDamage(`byte ${damage[0]}`, damage[1]);
  } finally {
    content.close();
    file.close();
  }
}
