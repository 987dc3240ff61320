// The address bar holds the state of every view, so that it can be reloaded, bookmarked and shared.
import { useEffect } from 'preact/hooks';
import { Cell, useCell } from './cell.js';

type Parameters = Record<string, unknown>;

const address = new Cell(new URL(location.href));

export const useAddress = (): URL => useCell(address);

/** Whatever is empty, false or undefined is left out; a list repeats its key. */
export function withQuery(path: string, parameters: Parameters): string {
  const pairs = Object.entries(parameters).flatMap(([key, value]) =>
    [value].flat().flatMap((item) => (item === undefined || item === '' || item === false ? [] : [[key, `${item}`]])),
  );
  return pairs.length > 0 ? `${path}?${new URLSearchParams(pairs)}` : path;
}

export const pageAddress = (url: string): string => withQuery('/page', { url });
export const communityAddress = (id: number): string => `/communities/${id}`;
export const themeAddress = (theme: number): string => withQuery('/', { theme });
export const topicAddress = (topic: string): string => withQuery('/taxonomy', { topic });
export const searchAddress = (query: string): string => withQuery('/search', { query });

export function navigate(to: string): void {
  history.pushState(null, '', to);
  address.set(new URL(location.href));
  scrollTo(0, 0);
}

export function replaceAddress(to: string): void {
  history.replaceState(history.state, '', to);
  address.set(new URL(location.href));
}

/** Changes some of the view's parameters, without a new step in the history. */
export function setParameters(changes: Parameters): void {
  const { pathname, searchParams } = address.value;
  replaceAddress(withQuery(pathname, { ...Object.fromEntries(searchParams), ...changes }));
}

export const useParameter = (key: string): string => useAddress().searchParams.get(key) ?? '';

/** 0 unless the parameter is a whole number above that. */
export const useCountParameter = (key: string): number => Math.max(0, Math.trunc(Number(useParameter(key))) || 0);

export function useTitle(title: string | undefined): void {
  useEffect(() => {
    document.title = title ? `${title} · webtrawl` : 'webtrawl';
  }, [title]);
}

addEventListener('popstate', () => address.set(new URL(location.href)));

addEventListener('click', (event) => {
  const link = (event.target as Element).closest('a');
  const href = link?.getAttribute('href') ?? '';
  const isPlain = !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
  if (!isPlain || !href.startsWith('/') || link?.matches('[download], [target]')) return;
  event.preventDefault();
  navigate(href);
});
