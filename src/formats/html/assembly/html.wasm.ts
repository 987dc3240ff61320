// Scans a page of UTF-8 for its title, text and links in one pass, after the tokenizer of the HTML Standard
// (13.2.5). It builds no tree, so nesting costs nothing. Written by hand because htmlparser2, with a string for each
// token, takes several times as long as inflating the page.
//
// It departs from a browser where that would lose an old page's links: `noframes` and `noscript` are read as
// markup, and a `title` that is never closed ends at the next tag.
import { BANG, find, isLetter, keyAt, keyOf, LESS, QUESTION, SENTINELS, SLASH, skipIndent, wordEnd } from './bytes';
import { onRefresh, onRobots } from './host';
import { addLink, closeAnchor, hasAnchorText, isInAnchor, keepLinks, linkCount, noteAlt, openAnchor } from './links';
import { readValue, reference } from './resolve';
import {
  Attribute,
  commentEnd,
  forgetPage,
  isSelfClosing,
  rawTextEnd,
  readAttributes,
  scriptEnd,
  skipAttributes,
  Tag,
  tagEnd,
  tagOf,
  valueEnd,
  valueStart,
} from './tags';
import {
  addDecoded,
  addSpace,
  addSpaceIf,
  addUntilTag,
  addVerbatim,
  beginText,
  cutText,
  textEnd,
  trimmedEnd,
} from './text';

export { batchReport, bounds, details, fillBatch, urls } from './batch';
export { MAX_LINKS } from './links';
export { base, MAX_URL_BYTES, readValue, reference, useBase } from './resolve';

const PADDING: usize = 128;
const ROBOTS = keyOf('robots');
const ROBOT_NAME = keyOf('webtrawl');
const REFRESH = keyOf('refresh');
const OPEN = keyOf('open');
const CLOSED = keyOf('closed');
const page = (__heap_base + 15) & ~15;

/** Seven words that `scan` leaves: the start and end of the text, the title and the base, and the count of links. */
export const report = memory.data(28, 4);

let end: usize = 0;
let isXml = false;
let titleStart: usize = 0;
let titleEnd: usize = 0;
let hasNoTitleEnd = false;
let svgDepth = 0;
let isInNoScript = false;
/** Open templates whose content is not shown, and those outside them that are declarative shadow roots, whose is. */
let templateDepth = 0;
let shadowDepth = 0;
let textBeforeTemplate: usize = 0;
let linksBeforeTemplate: u32 = 0;

/** Makes room for a page and its text, which references can make a fifth longer. Returns where to put the page. */
export function reserve(length: usize): usize {
  const missing = (((page + 2 * length + length / 4 + 4 * PADDING) >> 16) as i32) + 1 - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
  return page;
}

export function scan(length: usize, asXml: bool): void {
  const text = begin(length, asXml);
  let at = page;
  while (at < end) {
    const start = inline.always(skipIndent(at));
    inline.always(addSpaceIf(u32(start !== at)));
    at = load<u8>(start) === LESS ? start : addUntilTag(start, end);
    if (at < end) at = inline.always(readMarkup(at));
  }
  if (templateDepth > 0) leaveTemplate();
  closeAnchor();
  store<usize>(report, text);
  store<usize>(report, trimmedEnd(text), 4);
  const title = textEnd + 1;
  beginText(title);
  addDecoded(titleStart, titleEnd);
  store<usize>(report, title, 8);
  store<usize>(report, trimmedEnd(title), 12);
  store<u32>(report, linkCount, 24);
}

/** Returns where the text will start. */
function begin(length: usize, asXml: bool): usize {
  end = page + length;
  for (let at = end; at < end + PADDING; at += 16) v128.store(at, i32x4.splat(SENTINELS));
  isXml = asXml;
  titleStart = 0;
  titleEnd = 0;
  hasNoTitleEnd = false;
  svgDepth = 0;
  isInNoScript = false;
  templateDepth = 0;
  shadowDepth = 0;
  store<u64>(report, 0, 16);
  keepLinks(0);
  forgetPage();
  beginText(end + PADDING);
  return textEnd;
}

/** Reads what starts with the `<` at `start`, and returns where it ends. */
function readMarkup(start: usize): usize {
  const next = load<u8>(start, 1);
  const isEndTag = next === SLASH;
  const name = start + 1 + usize(isEndTag);
  if (!isLetter(load<u8>(name))) {
    if (isEndTag || next === BANG || next === QUESTION) return commentEnd(start, end) + 1;
    addVerbatim(start, start + 1);
    return start + 1;
  }
  const nameEnd = inline.always(wordEnd(name, SLASH, SLASH));
  const key = inline.always(keyAt(name, nameEnd));
  const tag = inline.always(tagOf(key));
  if (tag > Tag.Block) return readRareTag(tag, key, isEndTag, nameEnd);
  const after = inline.always(tagEnd(nameEnd, end)) + 1;
  // If the page ends inside the tag, the space is trimmed.
  inline.always(addSpaceIf(tag));
  return after;
}

/** Goes on from the end of the name of a tag that does more than separate words. */
function readRareTag(tag: Tag, key: u64, isEndTag: bool, nameEnd: usize): usize {
  const areNoted = !isEndTag && tag >= Tag.Anchor && (tag !== Tag.Image || isInAnchor());
  const after = (areNoted ? readAttributes(nameEnd, end) : skipAttributes(nameEnd, end)) + 1;
  if (after > end) return after;
  if (!isEndTag) {
    openElement(tag);
    if (!isSelfClosing || !(isXml || svgDepth > 0)) return readRawText(tag, key, after);
  }
  closeElement(tag);
  return after;
}

function openElement(tag: Tag): void {
  switch (tag) {
    case Tag.Anchor:
      openAnchor(valueStart(Attribute.Href) === 0 && svgDepth > 0 ? Attribute.XlinkHref : Attribute.Href);
      break;
    case Tag.Area:
      openAnchor(Attribute.Href);
      noteAlt();
      closeAnchor();
      break;
    case Tag.Image:
      addSpace();
      if (isInAnchor()) noteAlt();
      break;
    case Tag.Frame:
    case Tag.InlineFrame:
      addSpace();
      addLink(Attribute.Src, tag === Tag.InlineFrame);
      break;
    case Tag.Cell:
      closeElement(tag);
      break;
    case Tag.Base:
      if (load<usize>(report, 16) !== 0 || !isInDocument()) break;
      store<usize>(report, valueStart(Attribute.Href), 16);
      store<usize>(report, valueEnd(Attribute.Href), 20);
      break;
    case Tag.Meta:
      if (isInDocument()) readMeta();
      break;
    case Tag.NoScript:
      addSpace();
      isInNoScript = true;
      break;
    case Tag.Svg:
      svgDepth++;
      break;
    case Tag.Template:
      openTemplate();
      break;
  }
}

/** A title, base or meta tag counts only outside templates and shadow roots. */
function isInDocument(): bool {
  return templateDepth === 0 && shadowDepth === 0;
}

/** An attribute's decoded value as a key; 0 if the tag lacks it. */
function keyword(attribute: Attribute): u64 {
  if (valueStart(attribute) === 0) return 0;
  const length = readValue(valueStart(attribute), valueEnd(attribute));
  return length === 0 ? 0 : keyAt(reference, reference + length);
}

function readMeta(): void {
  const name = keyword(Attribute.Name);
  const start = valueStart(Attribute.Content);
  const stop = valueEnd(Attribute.Content);
  if (name === ROBOTS || name === ROBOT_NAME) onRobots(start, stop);
  if (keyword(Attribute.HttpEquiv) === REFRESH) onRefresh(start, stop, isInNoScript);
}

function openTemplate(): void {
  const mode = keyword(Attribute.ShadowRootMode);
  if (templateDepth === 0 && (mode === OPEN || mode === CLOSED)) shadowDepth++;
  else if (templateDepth++ === 0) {
    closeAnchor();
    textBeforeTemplate = textEnd;
    linksBeforeTemplate = linkCount;
  }
}

function closeTemplate(): void {
  if (templateDepth > 0) {
    if (--templateDepth === 0) leaveTemplate();
  } else if (shadowDepth > 0) {
    shadowDepth--;
    addSpace();
  }
}

function closeElement(tag: Tag): void {
  if (tag === Tag.Anchor) closeAnchor();
  else if (tag === Tag.Cell) {
    if (hasAnchorText()) closeAnchor();
    addSpace();
  } else if (tag === Tag.NoScript) {
    addSpace();
    isInNoScript = false;
  } else if (tag === Tag.Svg && svgDepth > 0) svgDepth--;
  else if (tag === Tag.Template) closeTemplate();
}

/** A template's content is no part of the page until a script puts it there. */
function leaveTemplate(): void {
  cutText(textBeforeTemplate);
  keepLinks(linksBeforeTemplate);
}

/** Reads the content of an element in which tags are not tags, and returns where it ends. */
function readRawText(tag: Tag, key: u64, from: usize): usize {
  if (tag === Tag.Script) return scriptEnd(from, end, key);
  if (tag === Tag.Unseen || tag === Tag.InlineFrame) return rawTextEnd(from, end, key);
  if (tag === Tag.Title) return readTitle(key, from);
  if (tag !== Tag.TextArea && tag !== Tag.Example && tag !== Tag.PlainText) return from;
  const to = tag === Tag.PlainText ? end : min(end, rawTextEnd(from, end, key));
  addSpace();
  if (tag === Tag.TextArea) addDecoded(from, to);
  else addVerbatim(from, to);
  addSpace();
  return to;
}

function readTitle(key: u64, from: usize): usize {
  let to = hasNoTitleEnd ? end : rawTextEnd(from, end, key);
  hasNoTitleEnd = to >= end;
  if (hasNoTitleEnd) to = find(from, LESS);
  if (titleStart === 0 && svgDepth === 0 && isInDocument()) {
    titleStart = from;
    titleEnd = to;
  }
  return to;
}
