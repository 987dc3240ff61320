// A graphology graph goes into a run as a file of page records, which threads and other machines can read.
import type { AbstractGraph } from 'graphology-types';
import { writeToFile } from '../write/output.js';
import { chunked } from '../write/table.js';

const textIn = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);

/**
 * A node is named by its `url` attribute, else by its key. Its `title` or `label` and its `text` are kept, as are the
 * `anchor` and `rel` of an edge. A node with text counts as captured, and an undirected edge links both ways.
 */
export const writeGraphAsRecords = (graph: AbstractGraph, path: string, signal?: AbortSignal): Promise<void> =>
  writeToFile(chunked(recordLines(graph)), path, signal);

function* recordLines(graph: AbstractGraph): Generator<string> {
  const nameOf = (node: string) => textIn(graph.getNodeAttribute(node, 'url')) ?? node;
  for (const { node, attributes } of graph.nodeEntries()) {
    const links = graph.mapOutboundEdges(node, (_, { anchor, rel }, source, target) => ({
      url: nameOf(source === node ? target : source),
      anchor: textIn(anchor),
      rel: textIn(rel),
    }));
    const title = textIn(attributes.title) ?? textIn(attributes.label);
    const text = textIn(attributes.text);
    yield `${JSON.stringify({ url: nameOf(node), title, text, links, captured: text !== undefined })}\n`;
  }
}
