// GEXF 1.2, which every version of Gephi opens, with places, sizes and colours in its viz elements.
import { write } from 'graphology-gexf';
import type { AbstractGraph, Attributes } from 'graphology-types';
import { legalInXml } from './xml-text.js';

/** The library misspells this namespace, so that readers which mind namespaces, such as NetworkX, find no layout. */
const VIZ = 'xmlns:viz="http://www.gexf.net/1.2draft/viz"';

/** The 1.2 schema requires `z` in every position. */
const formatNode = (_: string, { label, x, y, size, color, ...attributes }: Attributes) => ({
  label,
  attributes,
  viz: { x, y, z: 0, size, color },
});

export const gexfText = (graph: AbstractGraph): string[] => [
  legalInXml(write(graph, { version: '1.2', formatNode })).replace(/xmlns:viz="[^"]*"/, VIZ),
  '\n',
];
