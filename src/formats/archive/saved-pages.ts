// HTML files, many to a part.
import { MAX_PAGE_BYTES, PAGE_TOO_LARGE } from '../html/body.js';
import { looksLikeHtml } from '../html/parse.js';
import { linksOf } from '../html/scanner.js';
import type { Part, Reader, Source } from '../reader.js';
import type { Sink } from '../sink.js';
import { type FileBytes, withFile } from '../stream/bytes.js';
import { compressionOf, openContent } from '../stream/content.js';
import { capturePage } from './capture-page.js';
import { SavedPage } from './mirror.js';

interface Details {
  /** The input under which the part's files were found. */
  folder?: string;
}

const PART_BYTES = 32 << 20;
const PART_FILES = 2000;
const HTML_NAME = /\.[sx]?html?(?:\.gz|\.zst)?$/i;
const ANY_TAG = /<(?:[a-z][a-z\d]*(?:\s[^<>]*)?\/?|\/[a-z][a-z\d]*)>/i;

/** Old pages may open with plain text, so a name that says HTML needs only a tag somewhere. */
const isSavedPage = ({ path, head }: Source): boolean =>
  looksLikeHtml(head) || (HTML_NAME.test(path) && ANY_TAG.test(head.toString('latin1')));

async function readFile(bytes: FileBytes, file: string, folder: string | undefined, sink: Sink): Promise<void> {
  const problem = (cause: string) => sink.problem(file, 'byte 0', cause);
  const onDamage = (offset: number, cause: string) => sink.problem(file, `byte ${offset}`, cause);
  const content = await openContent(bytes, compressionOf(bytes));
  try {
    if (!content.advance(onDamage)) return;
    const body = content.view(0, MAX_PAGE_BYTES + 1);
    if (body.length > MAX_PAGE_BYTES) return problem(`the page ${PAGE_TOO_LARGE}, and is skipped`);
    const page = new SavedPage(file, folder, body);
    if (!sink.wants(undefined, page.url)) return;
    const targetOf = (url: string) => page.target(url);
    const saved = { url: page.url, record: { date: undefined }, headers: { contentType: '' }, body, targetOf };
    capturePage(saved, { sink, problem }, (batch) => {
      for (const { url, marks, start, end } of linksOf(batch))
        sink.linkInText(sink.name(page.target(url)), marks, start, end);
    });
    content.advance(onDamage);
  } finally {
    content.close();
  }
}

export const savedPageReader: Reader<Details> = {
  format: 'html',
  recognises: isSavedPage,

  plan(sources) {
    const parts: (Part<Details> & { bytes: number })[] = [];
    for (const { path, folder, size } of sources) {
      const last = parts.at(-1);
      if (last && last.details.folder === folder && last.bytes < PART_BYTES && last.files.length < PART_FILES) {
        last.files.push(path);
        last.bytes += size;
      } else parts.push({ format: 'html', files: [path], bytes: size, details: { folder } });
    }
    return parts;
  },

  async read({ files, details }, sink) {
    for (const file of files) {
      await withFile(file, (bytes) => readFile(bytes, file, details.folder, sink));
      sink.rest();
    }
  },
};
