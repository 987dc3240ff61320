// The Open Directory's content.rdf.u8: each Topic lists its links, and an ExternalPage then describes each of them.
import type { TextInput } from '../text/blocks.js';
import { type Attributes, readXml } from '../text/xml.js';
import { belowTop, type VisitLabel } from './label.js';

const attribute = (given: Attributes, name: string): string => given[`r:${name}`] ?? given[name] ?? '';

export function readDmoz(input: TextInput, visit: VisitLabel): Promise<void> {
  let topic = '';
  /** The pages that the present topic has listed. */
  const listed = new Set<string>();
  let page = { url: '', line: 0 };
  return readXml(input, {
    open(name, given, line) {
      if (name === 'ExternalPage') page = { url: attribute(given, 'about'), line };
      else if (name === 'Topic') {
        topic = attribute(given, 'id');
        listed.clear();
      } else if (/^link\d*$/.test(name)) {
        const url = attribute(given, 'resource');
        if (!listed.has(url)) visit({ url, category: belowTop(topic), line });
        listed.add(url);
      }
    },
    close(name, text) {
      if (name !== 'topic' || (text.trim() === topic && listed.has(page.url))) return;
      visit({ ...page, category: belowTop(text.trim()) });
    },
  });
}
