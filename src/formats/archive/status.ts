// What the status of a response means for the snapshot.
import { hrefOf, resolveLink } from '../html/urls.js';
import type { RecordIds, RevisitDetails, Sink } from '../sink.js';
import { isOfEmptyPayload } from './digests.js';

export interface ResponseStatus {
  status: number;
  location?: string;
}

/** What a record says of its response, apart from the URL. */
export interface ResponseRecord extends RevisitDetails {
  date: number | undefined;
  digest?: string;
  /** The URL whose payload a revisit repeats. */
  original?: string;
}

export const NO_WHOLE_PAGE = 'responses without a whole page, such as 204 and 304';
const REDIRECTS = new Set([300, 301, 302, 303, 307, 308]);
const PERMANENT = new Set([301, 308]);

/** The spelling of a captured URL. A revisit's original is looked for under the same. */
export const pageName = (url: string): string => hrefOf(url) ?? url;

export const idsOf = ({ id, concurrentTo }: RecordIds): RecordIds => ({ id, concurrentTo });

/** Whether the response holds what was asked for. If not, it is recorded as a redirect, or counted. */
export function answersWithPage(
  { status, location }: ResponseStatus,
  url: string,
  record: ResponseRecord,
  sink: Sink,
): boolean {
  if (status === 200 || status === 203) return true;
  const target = REDIRECTS.has(status) && location ? resolveLink(location, hrefOf(url)) : undefined;
  if (target)
    sink.redirect(sink.name(url), sink.name(target), record.date, {
      ...idsOf(record),
      isTemporary: !PERMANENT.has(status),
    });
  else if (REDIRECTS.has(status)) sink.skip('redirects that name no page');
  else sink.skip(status >= 400 ? 'responses with an error status' : NO_WHOLE_PAGE);
  return false;
}

export function addRevisit(url: string, status: number, record: ResponseRecord, sink: Sink): void {
  const { date, digest, original, refersTo, refersToDate } = record;
  const isNotModified = record.isNotModified || status === 304;
  const isEmpty = isOfEmptyPayload(digest);
  // A writer that matches by digest takes any other empty response for the original, so its references are void too.
  const isMismatched = isEmpty && !record.isNotModified;
  const named = original && !isMismatched ? pageName(original) : undefined;
  sink.revisit(sink.name(pageName(url)), date, isEmpty ? undefined : digest, named ? sink.name(named) : undefined, {
    ...idsOf(record),
    ...(!isMismatched && { refersTo, refersToDate }),
    originalUrl: named ?? pageName(url),
    isNotModified,
  });
}
