// GEXF 1.0 to 1.3, Gephi's format. Edges are undirected unless the file says otherwise.
import type { TextInput } from '../text/blocks.js';
import { readXml } from '../text/xml.js';
import type { NodeAttributes, NodeLinkGraph } from './node-link-graph.js';

export function readGexf(input: TextInput, graph: NodeLinkGraph): Promise<void> {
  const attributeNames = new Map<string | undefined, string>();
  /** Nodes may hold nodes. */
  const open: { id?: string; attributes: NodeAttributes; line: number }[] = [];
  let edgeType: string | undefined;
  let isNodeModel = false;
  return readXml(input, {
    open(name, given, line) {
      const { id, label, title, value } = given;
      if (name === 'edge') graph.addEdge(given.source, given.target, (given.type ?? edgeType) === 'directed', line);
      else if (name === 'node') open.push({ id, attributes: new Map(label ? [['label', label]] : []), line });
      else if (name === 'graph') edgeType = given.defaultedgetype;
      else if (name === 'attributes') isNodeModel = given.class !== 'edge';
      else if (name === 'attribute' && isNodeModel && title) attributeNames.set(id, title.toLowerCase());
      else if (name === 'attvalue' && value) {
        const key = given.for ?? id ?? '';
        open.at(-1)?.attributes.set(attributeNames.get(key) ?? key.toLowerCase(), value);
      }
    },
    close(name) {
      const node = name === 'node' ? open.pop() : undefined;
      if (node) graph.addNode(node.id, node.attributes, node.line);
    },
  });
}
