// What the formats that are markup share. Titles and URLs come from strangers.
import { legalInXml } from '../../../formats/write/xml-text.js';
import { parseUrl } from '../../../url/normalise.js';
import type { DirectoryEntry } from '../directory.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** One line of text for HTML or XML, in quoted attributes too. Importers of bookmarks know only the named entities. */
export const escaped = (text: string): string =>
  legalInXml(text.replace(/[\s\p{Cc}]+/gu, ' ')).replace(/[&<>"]/g, (character) => ENTITIES[character]);

const HOST_NAME = /^(?:[a-z\d-]+\.)+[a-z]{2,}$/;

/** Where an entry leads: only ever to an http or https URL. A page of a host graph leads to its host. */
export function hrefOf({ url, replay }: DirectoryEntry): string | undefined {
  if (replay) return replay;
  if (HOST_NAME.test(url)) return `http://${url}/`;
  return /^https?:\/\//i.test(url) && parseUrl(url) ? url : undefined;
}

export const shortUrl = (url: string): string => url.replace(/^https?:\/\/(?:www\.)?|\/$/g, '');

export const labelOf = ({ title, url }: DirectoryEntry): string => title.trim() || shortUrl(url);

export const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
