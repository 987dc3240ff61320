// A directory as an OPML 2.0 outline, with an outline of type "link" for each page that has an address.
import { branchesOf, type Directory, type DirectoryTopic, entriesOf } from '../directory.js';
import { escaped, hrefOf, indented, labelOf } from './markup.js';

const attributes = (values: Record<string, string | undefined>): string =>
  Object.entries(values)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escaped(value)}"`))
    .join('');

function outline(topic: DirectoryTopic): string[] {
  const pages = entriesOf(topic).map((entry) => {
    const url = hrefOf(entry);
    const { summary: description, list: category } = entry;
    return `<outline${attributes({ text: labelOf(entry), type: url && 'link', url, description, category })}/>`;
  });
  return [
    `<outline${attributes({ text: topic.name, description: topic.description })}>`,
    ...indented([...topic.topics.flatMap(outline), ...pages]),
    '</outline>',
  ];
}

export const opml = (directory: Directory): string =>
  [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<opml version="2.0">',
    `<head><title>${escaped(directory.title)}</title></head>`,
    '<body>',
    ...indented(branchesOf(directory).flatMap(outline)),
    '</body>',
    '</opml>',
    '',
  ].join('\n');
