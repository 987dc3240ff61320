// Streams an XML file's elements, by their names without prefixes. Damage is reported, and what came before is kept.
import type { TextInput } from './blocks.js';

const MAX_DEPTH = 256;
const MAX_TEXT_LENGTH = 1 << 20;

export type Attributes = Record<string, string | undefined>;

export interface XmlHandler {
  open(name: string, attributes: Attributes, line: number): void;
  /** `text` is what the element holds after its last child. */
  close(name: string, text: string): void;
}

class TooDeep extends Error {}

const local = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The name of the root element, if the text starts as XML. */
export function xmlRoot(text: string): string | undefined {
  if (!/^\s*</.test(text)) return undefined;
  const name = /<([\w:]+)/.exec(text.replace(/<!--.*?(?:-->|$)/gs, ''))?.[1];
  return name && local(name);
}

export async function readXml(input: TextInput, handler: XmlHandler): Promise<void> {
  const { Parser } = await import('htmlparser2');
  let pieceStart = 0;
  let depth = 0;
  let text = '';
  let isSelfClosing = false;
  const line = () => input.lineAt(parser.endIndex - pieceStart);
  const parser: InstanceType<typeof Parser> = new Parser(
    {
      onopentag(name, attributes) {
        if (++depth > MAX_DEPTH) throw new TooDeep();
        text = '';
        isSelfClosing = true;
        handler.open(local(name), attributes, line());
      },
      ontext(more) {
        isSelfClosing = false;
        if (text.length < MAX_TEXT_LENGTH) text += more;
      },
      onclosetag(name, isImplied) {
        if (isImplied && !isSelfClosing) input.problem(line(), `<${name.slice(0, 40)}> is never closed`);
        depth--;
        handler.close(local(name), text);
        text = '';
        isSelfClosing = false;
      },
    },
    { xmlMode: true },
  );
  try {
    await input.eachPiece((piece) => {
      parser.write(piece);
      pieceStart += piece.length;
    });
    if (depth > 0) input.problem(input.block.line, 'the file ends before its XML does');
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
    input.problem(line(), `elements are nested more than ${MAX_DEPTH} deep, so the rest was left out`);
  }
}
