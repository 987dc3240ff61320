// What the status of a response means for the snapshot.
import { parseUrl } from '../../url/normalise.js';
import { resolveLink } from '../html/urls.js';
import type { Sink } from '../sink.js';

export interface Answer {
  status: number;
  location?: string;
}

const REDIRECTS = new Set([300, 301, 302, 303, 307, 308]);

/** Whether the response holds what was asked for. If not, it is recorded as a redirect, or counted. */
export function answersWithPage(
  { status, location }: Answer,
  url: string,
  date: number | undefined,
  sink: Sink,
): boolean {
  if (status === 200 || status === 203) return true;
  const target = REDIRECTS.has(status) && location ? resolveLink(location, parseUrl(url)?.href) : undefined;
  if (target) sink.redirect(sink.name(url), sink.name(target), date);
  else if (REDIRECTS.has(status)) sink.skip('redirects that name no page');
  else
    sink.skip(status >= 400 ? 'responses with an error status' : 'responses without a whole page, such as 204 and 304');
  return false;
}
