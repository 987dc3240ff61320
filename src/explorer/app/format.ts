import type { ListedPage } from '../../features/community/queries/page-rows.js';

export const count = (value: number): string => value.toLocaleString('en');

export const counted = (value: number, one: string, many = `${one}s`): string =>
  `${count(value)} ${value === 1 ? one : many}`;

export const compact = (value: number): string => value.toLocaleString('en', { notation: 'compact' });

export const percent = (share: number, digits = 0): string => `${(100 * share).toFixed(digits)}%`;

export const score = (value: number): string =>
  value !== 0 && Math.abs(value) < 0.001 ? value.toExponential(0) : value.toFixed(3);

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** A URL as people say it. */
export const bare = (url: string): string => url.replace(/^https?:\/\/(www\.)?/, '').replace(/\/$/, '');

export const nameOf = ({ url, title, displayTitle = title }: ListedPage): string => displayTitle.trim() || bare(url);

export function clipped(text: string, length: number): string {
  const characters = Array.from(text);
  return characters.length > length
    ? `${characters
        .slice(0, length - 1)
        .join('')
        .trimEnd()}…`
    : text;
}
