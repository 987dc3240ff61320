// A graph as GEXF, GraphML and GML give it: nodes with ids and attributes, and edges between ids, in any order. It is
// held in typed arrays until the file ends, because only then is it known what names its nodes.
import { NONE, Uint32List } from '../../core/arrays.js';
import { MAX_NAME_BYTES, NameTable } from '../../core/names.js';
import type { Sink } from '../sink.js';
import { isAddress, kindOf } from '../table/columns.js';
import type { TextInput } from '../text/blocks.js';

/** A node's attributes, by their names in lower case. */
export type NodeAttributes = Map<string, string>;

/** Ids that a program made up: `17`, `17.0`, `n17`. */
const SERIAL = /^(?:n|node|v)?_?\d+(?:\.0)?$/i;
/** A character takes at most three bytes for each unit of a string's length. */
const MAX_TEXT_LENGTH = Math.floor(MAX_NAME_BYTES / 3);
const [ID, NAME, LABEL, TITLE, NODE_WORDS] = [0, 1, 2, 3, 4];
/** An edge is its two ids, then whether it is undirected. */
const [BOTH_WAYS, EDGE_WORDS] = [2, 3];

export class NodeLinkGraph {
  private readonly input: TextInput;
  private readonly nameAttribute: string | undefined;
  /** Every id, name, label and title; the lists below hold numbers from here, or NONE. */
  private readonly texts = new NameTable();
  private readonly nodes = new Uint32List();
  private readonly edges = new Uint32List();
  private areIdsSerial = true;
  private unnamed = 0;

  /** `nameAttribute` is the user's choice of what names a node. */
  constructor(input: TextInput, nameAttribute?: string) {
    this.input = input;
    this.nameAttribute = nameAttribute?.toLowerCase();
  }

  addNode(id: string | undefined, attributes: NodeAttributes, line: number): void {
    if (!id?.trim() || id.length > MAX_TEXT_LENGTH) {
      this.input.problem(line, 'a node has no id, or one that is too long');
      return;
    }
    const label = attributes.get('label') ?? attributes.get('name');
    const name = this.nameOf(id, label, attributes);
    if (!name && this.nameAttribute) this.unnamed++;
    this.areIdsSerial &&= SERIAL.test(id);
    for (const text of [id, name, label, attributes.get('title')]) this.nodes.push(this.numberOf(text));
  }

  addEdge(source: string | undefined, target: string | undefined, isDirected: boolean, line: number): void {
    const [from, to] = [this.numberOf(source), this.numberOf(target)];
    if (from === NONE || to === NONE) {
      this.input.problem(line, `an edge has no ${from === NONE ? 'source' : 'target'}`);
      return;
    }
    this.edges.push(from);
    this.edges.push(to);
    this.edges.push(isDirected || from === to ? 0 : 1);
  }

  /** For a file that says so only after its edges. */
  makeDirected(): void {
    for (let at = BOTH_WAYS; at < this.edges.length; at += EDGE_WORDS) this.edges.array[at] = 0;
  }

  writeTo(sink: Sink): void {
    const { texts } = this;
    const nodes = this.nodes.view();
    const edges = this.edges.view();
    const nameOfId = new Uint32Array(texts.size).fill(NONE);
    const fallback = !this.nameAttribute && this.areIdsSerial && this.areLabelsNames() ? LABEL : ID;
    const known = new Float64Array(texts.size);
    const page = (text: number) => {
      known[text] ||= sink.nameAt(texts.scratch, 0, texts.read(text)) + 1;
      return known[text] - 1;
    };
    const rest = () => {
      if (sink.rest()) known.fill(0);
    };
    for (let at = 0; at < nodes.length; at += NODE_WORDS) {
      const name = nodes[at + NAME] === NONE ? nodes[at + fallback] : nodes[at + NAME];
      const title =
        nodes[at + TITLE] === NONE && nodes[at + LABEL] !== nodes[at + ID] ? nodes[at + LABEL] : nodes[at + TITLE];
      nameOfId[nodes[at + ID]] = name;
      if (title === NONE || title === name) sink.node(page(name));
      else sink.describe(page(name), Buffer.from(texts.text(title)));
      rest();
    }
    let dangling = 0;
    // Some writers declare no nodes at all. But a serial id that is not declared names nothing.
    const undeclared = (id: number) => (nodes.length > 0 && SERIAL.test(texts.text(id)) ? NONE : id);
    const end = (id: number) => (nameOfId[id] === NONE ? undeclared(id) : nameOfId[id]);
    for (let at = 0; at < edges.length; at += EDGE_WORDS) {
      const [from, to] = [end(edges[at]), end(edges[at + 1])];
      if (from === NONE || to === NONE) dangling++;
      else {
        sink.link(page(from), page(to));
        if (edges[at + BOTH_WAYS]) sink.link(page(to), page(from));
      }
      rest();
    }
    this.report(dangling, 'links lead from or to an id that no node has, and were left out');
    this.report(this.unnamed, `nodes have no ${this.nameAttribute}, and go by their ids. Check --node-name`);
  }

  /** Nothing if that depends on the other nodes. */
  private nameOf(id: string, label: string | undefined, attributes: NodeAttributes): string | undefined {
    if (this.nameAttribute) return this.nameAttribute === 'id' ? id : attributes.get(this.nameAttribute)?.trim();
    const url = attributes.get('url')?.trim() || attributes.get('uri')?.trim();
    if (url || isAddress(kindOf(id))) return url || id;
    return kindOf(label?.trim()) === 'url' ? label : undefined;
  }

  /** Labels name nodes if each node has one, and two nodes share one only where it is an address. */
  private areLabelsNames(): boolean {
    const nodes = this.nodes.view();
    const isTaken = new Uint8Array(this.texts.size);
    for (let at = 0; at < nodes.length; at += NODE_WORDS) {
      const label = nodes[at + LABEL];
      if (nodes[at + NAME] !== NONE) continue;
      if (label === NONE || (isTaken[label] && !isAddress(kindOf(this.texts.text(label))))) return false;
      isTaken[label] = 1;
    }
    return true;
  }

  private numberOf(text: string | undefined): number {
    const trimmed = text?.trim();
    return trimmed ? this.texts.internText(trimmed.slice(0, MAX_TEXT_LENGTH)) : NONE;
  }

  private report(count: number, cause: string): void {
    if (count > 0) this.input.problem(this.input.block.line, `${count} ${cause}`);
  }
}
