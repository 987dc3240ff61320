// GML, Himsolt's nested lists of keys and values. Edges are undirected unless the graph says `directed 1`.
import type { TextInput } from '../text/blocks.js';
import type { NodeAttributes, NodeLinkGraph } from './node-link-graph.js';

/** A comment, a string, a bracket or a word. A string may be unclosed, at the end of a piece. */
const TOKEN = /#[^\r\n]*|"[^"]*"?|[[\]]|[^\s[\]"]+/g;
const MAX_TOKEN_LENGTH = 1 << 20;

export const isGml = (text: string): boolean =>
  /^(?:\s*(?:#.*[\r\n]|(?!graph\b)[a-z]\w*\s+(?:"[^"]*"|[\d.]+\s)))*\s*graph\s*\[/i.test(text.slice(0, 4096));

export async function readGml(input: TextInput, graph: NodeLinkGraph): Promise<void> {
  const { decodeHTMLStrict } = await import('entities');
  const lists = new GmlLists(input, graph);
  const take = (token: string, line: number) => {
    if (token[0] === '"') lists.value(decodeHTMLStrict(token.slice(1, -1)), line);
    else if (token === '[') lists.open(line);
    else if (token === ']') lists.close();
    else if (token[0] !== '#') lists.word(token, line);
  };
  let unfinished = '';
  await input.eachPiece((piece) => {
    const text = unfinished + piece;
    unfinished = '';
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      const line = input.lineAt(index - (text.length - piece.length));
      if (index + token.length < text.length) take(token, line);
      else if (token.length < MAX_TOKEN_LENGTH) unfinished = token;
      else input.problem(line, 'a string is never closed');
    }
  });
  if (unfinished === ']') lists.close();
  if (lists.depth > 0) input.problem(input.block.line, 'the file ends before its graph does');
}

class GmlLists {
  depth = 0;
  private readonly input: TextInput;
  private readonly graph: NodeLinkGraph;
  private key: string | undefined;
  private isDirected = false;
  /** The node or edge that is open. */
  private item: { kind: string; values: NodeAttributes; line: number } | undefined;

  constructor(input: TextInput, graph: NodeLinkGraph) {
    this.input = input;
    this.graph = graph;
  }

  word(word: string, line: number): void {
    if (this.key !== undefined) this.value(word, line);
    else if (/^[a-z_]/i.test(word)) this.key = word.toLowerCase();
    else this.input.problem(line, `a key was expected, not ${word.slice(0, 40)}`);
  }

  value(value: string, line: number): void {
    const { key, depth } = this;
    this.key = undefined;
    if (key === undefined) this.input.problem(line, 'a string has no key');
    else if (depth === 2) this.item?.values.set(key, value);
    else if (depth === 1 && key === 'directed') {
      this.isDirected = value === '1';
      if (this.isDirected) this.graph.makeDirected();
    }
  }

  open(line: number): void {
    const kind = this.key;
    this.key = undefined;
    if (kind !== 'node' && kind !== 'edge') this.depth++;
    else {
      if (this.item) this.input.problem(this.item.line, `a ${this.item.kind} is never closed, and was left out`);
      this.item = { kind, values: new Map(), line };
      this.depth = 2;
    }
  }

  close(): void {
    const { item, graph } = this;
    this.key = undefined;
    if (--this.depth !== 1 || !item) return;
    const { kind, values, line } = item;
    this.item = undefined;
    if (kind === 'node') graph.addNode(values.get('id'), values, line);
    else graph.addEdge(values.get('source'), values.get('target'), this.isDirected, line);
  }
}
