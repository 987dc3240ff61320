// A small file that is read whole: its content, then the CRC-32 of that content.
import { crc32 } from 'node:zlib';

export function checksumOf(content: Uint8Array): Buffer {
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32LE(crc32(content));
  return checksum;
}

export const withChecksum = (content: Uint8Array): Buffer => Buffer.concat([content, checksumOf(content)]);

/** The content less its checksum, unless the file is missing, cut short or altered. */
export function checkedContent(file: Buffer | undefined): Buffer | undefined {
  if (!file || file.length < 4) return undefined;
  const content = file.subarray(0, -4);
  return crc32(content) === file.readUInt32LE(content.length) ? content : undefined;
}
