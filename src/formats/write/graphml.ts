// GraphML, with the keys that Gephi reads as label, place, size and colour. graphology has no writer for it.
import type { AbstractGraph, Attributes } from 'graphology-types';
import { escapeXml } from './xml-text.js';

type ElementKind = 'node' | 'edge';

const ALWAYS_DOUBLE = new Set(['x', 'y', 'size', 'weight']);

export function* graphmlText(graph: AbstractGraph): Generator<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
  yield* keys('node', graph.nodeEntries());
  yield* keys('edge', graph.edgeEntries());
  yield '  <graph edgedefault="directed">\n';
  for (const { node, attributes } of graph.nodeEntries()) {
    yield `    <node id="${escapeXml(node)}">${data(attributes)}</node>\n`;
  }
  for (const { source, target, attributes } of graph.edgeEntries()) {
    yield `    <edge source="${escapeXml(source)}" target="${escapeXml(target)}">${data(attributes)}</edge>\n`;
  }
  yield '  </graph>\n</graphml>\n';
}

function valuesOf({ color, ...others }: Attributes): [string, unknown][] {
  const [r, g, b]: unknown[] = color ? [...Buffer.from(color.slice(1), 'hex')] : [];
  return Object.entries({ ...others, r, g, b }).filter(([, value]) => value !== undefined && value !== '');
}

/** Gephi goes by a key's id, so the id is the name: nodes and edges must not share one. */
function* keys(kind: ElementKind, items: Iterable<{ attributes: Attributes }>): Generator<string> {
  const types = new Map<string, string>();
  for (const { attributes } of items) {
    for (const [name, value] of valuesOf(attributes))
      if (types.get(name) !== 'double') types.set(name, typeOf(name, value));
  }
  for (const [name, type] of types)
    yield `  <key id="${name}" for="${kind}" attr.name="${name}" attr.type="${type}"/>\n`;
}

function typeOf(name: string, value: unknown): string {
  if (typeof value !== 'number') return typeof value;
  return Number.isInteger(value) && !ALWAYS_DOUBLE.has(name) ? 'int' : 'double';
}

const data = (attributes: Attributes): string =>
  valuesOf(attributes)
    .map(([name, value]) => `<data key="${name}">${escapeXml(String(value))}</data>`)
    .join('');
