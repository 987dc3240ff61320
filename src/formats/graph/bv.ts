// WebGraph's BV format. Nodes are numbers, unless a .urls file names them line by line.
import { statSync } from 'node:fs';
import { Uint32List } from '../../core/arrays.js';
import { count, type Part, type Plan, type Reader } from '../reader.js';
import type { Sink } from '../sink.js';
import { sniff } from '../stream/source.js';
import { TextInput } from '../text/blocks.js';
import { encodingOf } from '../text/encoding.js';
import { BitInput } from './bit-input.js';
import { type BvFiles, bvFilesOf } from './bv-files.js';
import { BvLists } from './bv-lists.js';
import { Offsets, type Span, spansOf } from './bv-offsets.js';
import { type BvProperties, readBvProperties } from './bv-properties.js';

const FORMAT = 'WebGraph BV';
const BATCH_WORDS = 1 << 16;

/** By WebGraph's convention, NAME-t.graph is NAME.graph with every link reversed. */
const isTranspose = ({ graph }: BvFiles): boolean => graph.endsWith('-t.graph');

interface BvPart {
  files: BvFiles;
  properties: BvProperties;
  /** Added to every node, so that each graph with URLs has numbers of its own. */
  base: number;
  /** Absent in the part that reads the URLs. */
  span?: Span;
}

export const bvReader: Reader<BvPart> = {
  format: FORMAT,
  recognises: ({ path }) => bvFilesOf(path) !== undefined,
  plan(sources) {
    const graphs = sources.flatMap(({ path }) => {
      const files = bvFilesOf(path) as BvFiles;
      return files.graph === path ? [{ files, properties: readBvProperties(files.properties) }] : [];
    });
    let free = Math.max(0, ...graphs.map(({ files, properties }) => (files.urls ? 0 : properties.nodes)));
    return graphs.flatMap((graph) => {
      const base = graph.files.urls ? free : 0;
      if (graph.files.urls) free += graph.properties.nodes;
      return partsOf({ ...graph, base });
    });
  },
  read: ({ details }, sink, { encoding }) =>
    details.span ? readSpan(details, details.span, sink) : readUrls(details, sink, encoding),
};

export function noteTransposes(plan: Plan, parts: Part[]): void {
  const graphs = new Set(
    parts
      .map(({ details }) => (details as BvPart).files)
      .filter(isTranspose)
      .map(({ graph }) => graph),
  );
  if (graphs.size > 0)
    count(
      plan.notices,
      'graphs named NAME-t, which were taken for transposes and had their links turned back',
      graphs.size,
    );
}

function partsOf(details: BvPart): Part<BvPart>[] {
  const { files, properties } = details;
  const part = (bytes: number, span?: Span) => ({
    format: FORMAT,
    files: Object.values(files),
    bytes,
    details: { ...details, span },
    stated: span?.start === 0 ? { file: files.graph, pages: properties.nodes, links: properties.arcs } : undefined,
  });
  const spans = spansOf(files, properties);
  const bytes = Math.ceil(statSync(files.graph).size / spans.length);
  return [...spans.map((span) => part(bytes, span)), ...(files.urls ? [part(statSync(files.urls).size)] : [])];
}

function readSpan({ files, properties, base }: BvPart, { start, end, lead }: Span, sink: Sink): void {
  const input = new BitInput(files.graph);
  const offsets = lead && new Offsets(files.offsets as string, properties, lead);
  const lists = new BvLists(input, properties);
  const pairs = new Uint32List();
  const [from, to] = isTranspose(files) ? [1, 0] : [0, 1];
  const flush = () => {
    sink.numberLinks(pairs.view());
    pairs.length = 0;
    sink.rest();
  };
  let arcs = 0;
  let isDamaged = false;
  try {
    for (let node = lead?.node ?? 0; node < end; node++) {
      const bit = offsets?.of(node) ?? input.position;
      const list = lists.tryToRead(node, bit, offsets?.of(node + 1));
      if (node < start) continue;
      sink.node(sink.number(base + node));
      if (typeof list === 'string') {
        const lost = offsets ? `node ${node}` : `nodes ${node} to ${end - 1}`;
        sink.problem(files.graph, `byte ${Math.floor(bit / 8)}`, `${list}, so the links of ${lost} are lost`);
        isDamaged = true;
        if (!offsets) break;
      } else {
        pairs.reserve(2 * list.length);
        for (let k = 0; k < list.length; k++, pairs.length += 2) {
          pairs.array[pairs.length + from] = base + node;
          pairs.array[pairs.length + to] = base + list.array[k];
        }
        arcs += list.length;
      }
      if (pairs.length >= BATCH_WORDS || node % BATCH_WORDS === 0) flush();
    }
    flush();
  } finally {
    input.close();
    offsets?.close();
  }
  if (!isDamaged && end - start === properties.nodes && arcs !== properties.arcs) {
    sink.problem(files.graph, 'the end', `it holds ${arcs} links, and its .properties file says ${properties.arcs}`);
  }
}

async function readUrls({ files, properties: { nodes }, base }: BvPart, sink: Sink, given?: string): Promise<void> {
  const { path, compression, head } = await sniff({ path: files.urls as string });
  const input = new TextInput({ path, compression, encoding: encodingOf(head, given) }, sink);
  let named = 0;
  await input.eachLine(
    (bytes, start, end, line) => {
      if (end === start) return;
      if (line <= nodes) sink.vertex(base + line - 1, sink.nameAt(bytes, start, end));
      named++;
    },
    () => sink.rest(),
  );
  if (named !== nodes)
    input.problem(Math.min(named, nodes) + 1, `it has ${named} URLs for the ${nodes} nodes of its graph`);
}
