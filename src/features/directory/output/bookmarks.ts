// A directory as a Netscape bookmark file, which browsers import. A page that has no address is left out.
import { branchesOf, type Directory, type DirectoryTopic, entriesOf } from '../directory.js';
import { escaped, hrefOf, indented, labelOf } from './markup.js';

const described = (text: string | undefined): string[] => (text ? [`<DD>${escaped(text)}`] : []);
const list = (items: string[]): string[] => ['<DL><p>', ...indented(items), '</DL><p>'];

function folder(topic: DirectoryTopic): string[] {
  const links = entriesOf(topic).flatMap((entry) => {
    const href = hrefOf(entry);
    return href ? [`<DT><A HREF="${escaped(href)}">${escaped(labelOf(entry))}</A>`, ...described(entry.summary)] : [];
  });
  const inside = list([...topic.topics.flatMap(folder), ...links]);
  return [`<DT><H3>${escaped(topic.name)}</H3>`, ...described(topic.description), ...inside];
}

export function bookmarks(directory: Directory): string {
  const title = escaped(directory.title);
  return [
    '<!DOCTYPE NETSCAPE-Bookmark-file-1>',
    '<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=UTF-8">',
    `<TITLE>${title}</TITLE>`,
    `<H1>${title}</H1>`,
    ...list([`<DT><H3>${title}</H3>`, ...list(branchesOf(directory).flatMap(folder))]),
    '',
  ].join('\n');
}
