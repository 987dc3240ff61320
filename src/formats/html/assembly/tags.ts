// The tags and attributes that matter, and the tokenizer's states inside a tag, a comment and raw text.
import {
  APOSTROPHE,
  BANG,
  DASH,
  EQUALS,
  find,
  findEither,
  GREATER,
  keyAt,
  keyOf,
  LESS,
  QUOTE,
  SLASH,
  SPACE,
  skipSpace,
  wordEnd,
} from './bytes';

/** The attributes of those from `Anchor` on are noted. */
export enum Tag {
  Inline,
  Block,
  Cell,
  Title,
  Script,
  Unseen,
  TextArea,
  Example,
  PlainText,
  NoScript,
  Svg,
  Anchor,
  Template,
  Area,
  Frame,
  InlineFrame,
  Image,
  Base,
  Meta,
}

export enum Attribute {
  Other,
  Href,
  Src,
  Rel,
  Alt,
  Name,
  Content,
  HttpEquiv,
  XlinkHref,
  ShadowRootMode,
}

const EQUALS_QUOTE: u16 = 0x223d;
const TABLE_BITS: u32 = 9;
/** Any odd number that gives each name below a slot of its own, so that a lookup needs no branch. */
// biome-ignore lint/correctness/noPrecisionLoss: it is a 64-bit integer in AssemblyScript
const MULTIPLIER: u64 = 0xfa606f75c680349d;
/** Slots of a key (8 bytes) and its meaning. */
const tags = memory.data(16 << TABLE_BITS, 16);
const attributes = memory.data(16 << TABLE_BITS, 16);

function slotFor(table: usize, key: u64): usize {
  return table + 16 * usize((key * MULTIPLIER) >> (64 - TABLE_BITS));
}

/** 0 for a name that the table lacks. */
function meaningOf(table: usize, key: u64): i32 {
  const slot = inline.always(slotFor(table, key));
  return select<i32>(load<i32>(slot, 8), 0, load<u64>(slot) === key);
}

/** `names` are separated by spaces. */
function define(table: usize, meaning: i32, names: string): void {
  for (let start = 0, end = 0; end <= names.length; end++) {
    if (end < names.length && names.charCodeAt(end) !== SPACE) continue;
    const key = keyOf(names, start, end);
    const slot = slotFor(table, key);
    if (load<u64>(slot) !== 0) unreachable();
    store<u64>(slot, key);
    store<i32>(slot, meaning, 8);
    start = end + 1;
  }
}

define(tags, Tag.Block, 'address article aside blockquote body br button caption center');
define(tags, Tag.Block, 'dd details dialog dir div dl dt fieldset figcaption figure');
define(tags, Tag.Block, 'footer form h1 h2 h3 h4 h5 h6 head header hgroup hr');
define(tags, Tag.Block, 'html input label legend li listing main marquee menu nav');
define(tags, Tag.Block, 'noframes ol optgroup option p pre section select');
define(tags, Tag.Block, 'summary table tbody text tfoot thead tr ul');
define(tags, Tag.Cell, 'td th');
define(tags, Tag.Title, 'title');
define(tags, Tag.Script, 'script');
define(tags, Tag.Unseen, 'style noembed');
define(tags, Tag.TextArea, 'textarea');
define(tags, Tag.Example, 'xmp');
define(tags, Tag.PlainText, 'plaintext');
define(tags, Tag.Template, 'template');
define(tags, Tag.NoScript, 'noscript');
define(tags, Tag.Svg, 'svg');
define(tags, Tag.Anchor, 'a');
define(tags, Tag.Area, 'area');
define(tags, Tag.Frame, 'frame');
define(tags, Tag.InlineFrame, 'iframe');
define(tags, Tag.Image, 'img');
define(tags, Tag.Base, 'base');
define(tags, Tag.Meta, 'meta');
define(attributes, Attribute.Href, 'href');
define(attributes, Attribute.Src, 'src');
define(attributes, Attribute.Rel, 'rel');
define(attributes, Attribute.Alt, 'alt');
define(attributes, Attribute.Name, 'name');
define(attributes, Attribute.Content, 'content');
define(attributes, Attribute.HttpEquiv, 'http-equiv');
define(attributes, Attribute.XlinkHref, 'xlink:href');
define(attributes, Attribute.ShadowRootMode, 'shadowrootmode shadowroot');

export function tagOf(key: u64): Tag {
  return inline.always(meaningOf(tags, key));
}

/** The start and end of each noted attribute's value in the last tag; 0 if it has none. */
const VALUES_BYTES: usize = 80;
const values = memory.data(VALUES_BYTES as i32, 16);
export let isSelfClosing = false;

export function valueStart(attribute: Attribute): usize {
  return load<usize>(values + 8 * attribute);
}

export function valueEnd(attribute: Attribute): usize {
  return load<usize>(values + 8 * attribute, 4);
}

/**
 * Where a tag has its `>`, from the end of its name. The first `>` ends it unless a quoted value is open there. That
 * value's quote would be the last of its kind so far, and would follow `=` or white space. So most tags need no parsing.
 */
export function tagEnd(from: usize, end: usize): usize {
  if (load<u8>(from) === GREATER) return from;
  const at = inline.always(findEither(from, GREATER, APOSTROPHE));
  let last = at - 1 - usize(load<u8>(at - 1) === SLASH);
  last -= usize(load<u8>(last) === SPACE);
  const before = load<u8>(last - 1);
  if (load<u8>(at) === GREATER && load<u8>(last) === QUOTE && before > SPACE && before !== EQUALS) return at;
  return readAttributes(from, end);
}

/** As `readAttributes`, for a tag whose attributes do not matter. */
export function skipAttributes(from: usize, end: usize): usize {
  const at = inline.always(tagEnd(from, end));
  isSelfClosing = false;
  // The slash may be the last byte of a value.
  return load<u8>(at - 1) === SLASH ? readAttributes(from, end) : at;
}

/** Reads from the end of a tag's name, and returns where its `>` is: at `end` or later if it has none. */
export function readAttributes(from: usize, end: usize): usize {
  for (let k: usize = 0; k < VALUES_BYTES; k += 16) v128.store(values + k, i32x4.splat(0));
  let isAfterSlash = false;
  let at = from;
  while (at < end) {
    // Most attributes follow one space.
    const isSpace = load<u8>(at) === SPACE;
    at += usize(isSpace);
    const byte = load<u8>(at);
    isAfterSlash = bool(u32(isAfterSlash) & u32(!isSpace));
    if (byte === GREATER) break;
    isAfterSlash = byte === SLASH;
    if (byte <= SPACE || isAfterSlash) {
      at++;
      continue;
    }
    const nameEnd = inline.always(wordEnd(at + 1, SLASH, EQUALS));
    const value = values + 8 * inline.always(meaningOf(attributes, inline.always(keyAt(at, nameEnd))));
    let start = nameEnd + 2;
    let stop: usize;
    if (load<u16>(nameEnd) === EQUALS_QUOTE) {
      stop = inline.always(find(start, QUOTE));
      at = stop + 1;
    } else {
      at = skipSpace(nameEnd);
      start = at;
      stop = at;
      if (load<u8>(at) === EQUALS) {
        start = skipSpace(at + 1);
        const quote = load<u8>(start);
        const isQuoted = quote === QUOTE || quote === APOSTROPHE;
        stop = isQuoted ? find(++start, quote) : wordEnd(start, GREATER, GREATER);
        at = stop + usize(isQuoted);
      }
    }
    const first = load<u64>(value);
    store<u64>(value, select<u64>(first, u64(start) | (u64(stop) << 32), first !== 0));
  }
  isSelfClosing = isAfterSlash;
  return at;
}

const DASHES: u16 = 0x2d2d;

/** Where the comment, doctype or other non-tag that starts with the `<` at `start` has its `>`. */
export function commentEnd(start: usize, end: usize): usize {
  let at = find(start + 2, GREATER);
  if (!opensComment(start)) return at;
  while (at < end && load<u16>(at - 2) !== DASHES) {
    if (at >= start + 7 && load<u8>(at - 1) === BANG && load<u16>(at - 3) === DASHES) break;
    at = find(at + 1, GREATER);
  }
  return at;
}

function opensComment(at: usize): bool {
  return load<u8>(at, 1) === BANG && load<u8>(at, 2) === DASH && load<u8>(at, 3) === DASH;
}

function isNameAt(at: usize, key: u64): bool {
  const end = wordEnd(at, SLASH, LESS);
  return end > at && load<u8>(end) !== LESS && keyAt(at, end) === key;
}

/** The next `</` or `<!`, or a place at `end` or later. Scripts are long and full of other `<`. */
function nextEndOrComment(from: usize, end: usize): usize {
  let at = from;
  for (; at < end; at += 32) {
    const found = inline.always(endsAndComments(at)) | (inline.always(endsAndComments(at + 16)) << 16);
    if (found !== 0) return at + ctz(found);
  }
  return at;
}

function endsAndComments(at: usize): i32 {
  const next = v128.load(at, 1);
  const isSecond = v128.or(i8x16.eq(next, i8x16.splat(SLASH)), i8x16.eq(next, i8x16.splat(BANG)));
  return i8x16.bitmask(v128.and(i8x16.eq(v128.load(at), i8x16.splat(LESS)), isSecond));
}

/** Where the end tag with this name starts: at `end` or later if there is none. */
export function rawTextEnd(from: usize, end: usize, key: u64): usize {
  let at = nextEndOrComment(from, end);
  while (at < end && !(load<u8>(at, 1) === SLASH && isNameAt(at + 2, key))) at = nextEndOrComment(at + 1, end);
  return at;
}

/** The same for a script, which may write a whole `<script></script>` between `<!--` and `-->`. */
export function scriptEnd(from: usize, end: usize, key: u64): usize {
  let escapeEnd: usize = 0;
  let isInInner = false;
  let at = nextEndOrComment(from, end);
  for (; at < end; at = at < escapeEnd ? find(at + 1, LESS) : nextEndOrComment(at + 1, end)) {
    if (at > escapeEnd) isInInner = false;
    if (load<u8>(at, 1) === SLASH && isNameAt(at + 2, key)) {
      if (!isInInner) break;
      isInInner = false;
    } else if (at < escapeEnd) isInInner = isInInner || isNameAt(at + 1, key);
    else if (opensComment(at)) escapeEnd = nextArrow(at + 2, end);
  }
  return at;
}

/** The last answer of `nextArrow`, which spares a page of unclosed escapes from being searched again for each. */
let arrow: usize = 0;

export function forgetPage(): void {
  arrow = 0;
}

/** The `>` of the first `-->` that starts at `from` or later. */
function nextArrow(from: usize, end: usize): usize {
  if (arrow >= from + 2) return arrow;
  arrow = find(from + 2, GREATER);
  while (arrow < end && load<u16>(arrow - 2) !== DASHES) arrow = find(arrow + 1, GREATER);
  return arrow;
}
