// A YAML file that a person typed, with complaints that name the line.
import { type Document, isNode, LineCounter, parseDocument } from 'yaml';
import { messageOf, WebtrawlError } from '../../core/errors.js';

export type KeyPath = PropertyKey[];

export class YamlFile {
  readonly content: unknown;
  private readonly name: string;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  /** Under the `failsafe` schema every scalar is text, so `No` and `1.10` stay as they were typed. */
  constructor(name: string, text: string, schema: 'core' | 'failsafe' = 'core') {
    this.name = name;
    this.document = parseDocument(text, { lineCounter: this.lines, prettyErrors: false, schema });
    const [error] = this.document.errors;
    if (error) throw this.errorAt(error.pos[0], `this is not valid YAML (${error.message})`);
    try {
      this.content = this.document.toJS() ?? {};
    } catch (thrown) {
      throw this.wrong(`this is not valid YAML (${messageOf(thrown)})`);
    }
  }

  /** An error about the value at `path`, or about the whole file. */
  wrong(message: string, path?: KeyPath): WebtrawlError {
    return this.errorAt(path && this.offsetOf(path), message);
  }

  private offsetOf(path: KeyPath): number | undefined {
    const node = this.document.getIn(path, true);
    if (isNode(node) && node.range) return node.range[0];
    return path.length > 0 ? this.offsetOf(path.slice(0, -1)) : undefined;
  }

  private errorAt(offset: number | undefined, message: string): WebtrawlError {
    const line = offset === undefined ? '' : `, line ${this.lines.linePos(offset).line}`;
    return new WebtrawlError('usage', `${this.name}${line}: ${message}`);
  }
}
