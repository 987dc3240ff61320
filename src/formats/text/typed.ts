import { isUtf8 } from 'node:buffer';
import { WebtrawlError } from '../../core/errors.js';
import { encodingOf, headText, linesBeforeBadUtf8 } from './encoding.js';

/** A small text in any form of Unicode, with any line ends. Stray bytes are read as Windows-1252. */
export const decodeLoosely = (content: Buffer): string =>
  headText(content, encodingOf(content)).replace(/\r\n?/g, '\n');

/** A file that a person typed, such as a pipeline file. It is too short to tell its code page by, so none is guessed. */
export function decodeTyped(file: string, content: Buffer): string {
  if (encodingOf(content) !== 'utf-8' || isUtf8(content)) return decodeLoosely(content);
  const line = linesBeforeBadUtf8(content) + 1;
  throw new WebtrawlError('input', `${file}, line ${line}: this is not UTF-8. Save the file as UTF-8`);
}
