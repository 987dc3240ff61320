// A line or two of a page's text, for its entry in a directory.

const SUMMARY_LENGTH = 180;
/** Prose is a run of this many words, of which so many are in lower case. Menus and tables have few of those. */
const PROSE = { words: 12, lower: 8 };

const isLower = (word: string): boolean => /^\p{Ll}[\p{L}'’-]*[,;.]?$/u.test(word);

/** The word at which the first sentence of prose seems to start; 0 if there is none, or little before it. */
function startOfProse(words: readonly string[], title: string): number {
  const lower = words.map(isLower);
  const isProse = (k: number) => lower.slice(k, k + PROSE.words).filter(Boolean).length >= PROSE.lower;
  const openers = ['The', 'A', 'An', 'This', 'We', 'Welcome', title.split(' ')[0]];
  const opens = (word: string, k: number) =>
    /^\p{Lu}/u.test(word) && (openers.includes(word) || /\p{Ll}{3}[.!?]$/u.test(words[k - 1] ?? ''));
  if (words.slice(0, PROSE.words / 2).some((_, k) => isProse(k))) return 0;
  return Math.max(
    0,
    words.findIndex((word, k) => opens(word, k) && isProse(k)),
  );
}

/** Leaves out the title that most pages repeat at their start, and the menus before their first sentence. */
export function summaryOf(title: string, text: string): string {
  let plain = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  if (title && plain.startsWith(title) && /^ \P{Ll}|^$/u.test(plain.slice(title.length)))
    plain = plain.slice(title.length).trim();
  const words = plain.replace(/^[-–—:|>*•] /, '').split(' ');
  const characters = [...words.slice(startOfProse(words, title)).join(' ')];
  const start = characters.slice(0, SUMMARY_LENGTH).join('');
  return characters.length <= SUMMARY_LENGTH ? start : `${start.replace(/ \S{0,25}$/, '')}…`;
}
