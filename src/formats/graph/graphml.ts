// GraphML, with the labels that yEd writes. Edges are directed unless the file says otherwise.
import type { TextInput } from '../text/blocks.js';
import { readXml } from '../text/xml.js';
import type { NodeAttributes, NodeLinkGraph } from './node-link-graph.js';

export function readGraphml(input: TextInput, graph: NodeLinkGraph): Promise<void> {
  const keyNames = new Map<string | undefined, string>();
  /** Nodes may hold graphs. An edge is here too, so that its data is not taken for that of a node around it. */
  const open: { id?: string; attributes?: NodeAttributes; line: number }[] = [];
  const areDirected: boolean[] = [];
  let key = '';
  return readXml(input, {
    open(name, given, line) {
      if (name === 'data') key = keyNames.get(given.key) ?? given.key?.toLowerCase() ?? '';
      else if (name === 'node') open.push({ id: given.id, attributes: new Map(), line });
      else if (name === 'graph') areDirected.push(given.edgedefault !== 'undirected');
      else if (name === 'key' && given['attr.name']) keyNames.set(given.id, given['attr.name'].toLowerCase());
      else if (name === 'hyperedge') input.problem(line, 'a hyperedge is no link, and was left out');
      else if (name === 'edge') {
        const isDirected = given.directed ? /^(?:true|1)$/.test(given.directed) : areDirected.at(-1) !== false;
        graph.addEdge(given.source, given.target, isDirected, line);
        open.push({ line });
      }
    },
    close(name, text) {
      if (name === 'graph') areDirected.pop();
      else if (name === 'node' || name === 'edge') {
        const { id, attributes, line = 0 } = open.pop() ?? {};
        if (attributes) graph.addNode(id, attributes, line);
      } else if ((name === 'data' || name === 'NodeLabel') && text.trim()) {
        open.at(-1)?.attributes?.set(name === 'data' ? key : 'label', text);
      }
    },
  });
}
