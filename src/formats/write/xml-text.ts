// Text as XML 1.0 can hold it.

const FORBIDDEN = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** No escape can carry a control character or half a surrogate pair. */
export const legalInXml = (text: string): string => text.replace(FORBIDDEN, '\uFFFD');

/** Good in attributes too, where a parser would turn a bare tab or line end into a space. */
export const escapeXml = (text: string): string =>
  legalInXml(text).replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
