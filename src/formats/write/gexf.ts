// GEXF 1.2, which every version of Gephi opens, with places, sizes and colours in its viz elements.
import { write } from 'graphology-gexf';
import type { AbstractGraph } from 'graphology-types';
import { legalInXml } from './xml-text.js';

/** The library misspells this namespace, so that readers which mind namespaces, such as NetworkX, find no layout. */
const VIZ = 'xmlns:viz="http://www.gexf.net/1.2draft/viz"';

export const gexfText = (graph: AbstractGraph): string[] => [
  legalInXml(write(graph, { version: '1.2' })).replace(/xmlns:viz="[^"]*"/, VIZ),
  '\n',
];
