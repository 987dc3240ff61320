// The readers of GEXF, GraphML and GML. Each file is one part.
import type { Reader } from '../reader.js';
import { type TextFile, TextInput } from '../text/blocks.js';
import { encodingOf, headText } from '../text/encoding.js';
import { xmlRoot } from '../text/xml.js';
import { readGexf } from './gexf.js';
import { isGml, readGml } from './gml.js';
import { readGraphml } from './graphml.js';
import { NodeLinkGraph } from './node-link-graph.js';

const graphFileReader = (
  format: string,
  matches: (text: string) => boolean,
  parse: (input: TextInput, graph: NodeLinkGraph) => Promise<void>,
): Reader<TextFile> => ({
  format,
  recognises: ({ head }) => matches(headText(head, encodingOf(head))),
  plan: (sources, { encoding }) =>
    sources.map(({ path, size, compression, head }) => ({
      format,
      files: [path],
      bytes: size,
      details: { path, compression, encoding: encodingOf(head, encoding) },
    })),
  async read({ details }, sink, { nodeName }) {
    const input = new TextInput(details, sink);
    const graph = new NodeLinkGraph(input, nodeName);
    await parse(input, graph);
    graph.writeTo(sink);
  },
});

export const graphFileReaders = [
  graphFileReader('GEXF', (text) => xmlRoot(text) === 'gexf', readGexf),
  graphFileReader('GraphML', (text) => xmlRoot(text) === 'graphml', readGraphml),
  graphFileReader('GML', isGml, readGml),
];
