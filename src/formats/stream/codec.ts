// What gzip and zstd have in common: a file is a sequence of members (zstd says frames), each of which stands alone.

/** `open`: there is more. `cut`: the input ends inside the member. `corrupt`: its data or its checksum is wrong. */
export type MemberState = 'open' | 'whole' | 'cut' | 'corrupt';

export interface Codec {
  readonly name: string;
  /** How every member with content starts. */
  readonly magic: Buffer;
  /** The most bytes that a member can hold uncompressed in one piece. */
  readonly verbatimBytes: number;
  readonly state: MemberState;
  /** How far the input has been read: the end of the member, once that is whole. */
  readonly offset: number;
  /** Turns to the member at `offset`. If there is none, the state is `corrupt` or `cut`. */
  open(offset: number): void;
  /** More content of an open member, perhaps none. It is good until the next call. */
  next(): Buffer;
  close(): void;
}

export interface Unpacked {
  content: Buffer;
  state: MemberState;
}

/** All the content of a small input, less any junk after a whole member. It stops soon after `limit` bytes. */
export function unpack(codec: Codec, limit: number): Unpacked {
  const pieces: Buffer[] = [];
  let size = 0;
  codec.open(0);
  let { state } = codec;
  while (size <= limit && (state === 'open' || state === 'whole')) {
    if (state === 'whole') {
      codec.open(codec.offset);
      if (codec.state !== 'open') break;
    }
    const piece = Buffer.from(codec.next());
    pieces.push(piece);
    size += piece.length;
    state = codec.state;
  }
  codec.close();
  return { content: pieces.length === 1 ? pieces[0] : Buffer.concat(pieces), state };
}
