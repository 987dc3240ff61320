// The .properties file of a WebGraph graph: its size, and how it was compressed.
import { readFileSync } from 'node:fs';
import { WebtrawlError } from '../../core/errors.js';

const CODES = ['GAMMA', 'DELTA', 'UNARY', 'ZETA', 'NIBBLE'] as const;
export type Code = (typeof CODES)[number];

const DEFAULT_CODES = {
  OUTDEGREES: 'GAMMA',
  REFERENCES: 'UNARY',
  BLOCK_COUNT: 'GAMMA',
  BLOCKS: 'GAMMA',
  RESIDUALS: 'ZETA',
  OFFSETS: 'GAMMA',
} as const;
const MAX_WINDOW = 1 << 16;

export interface BvProperties {
  nodes: number;
  arcs: number;
  /** A list may copy from one of this many before it. */
  window: number;
  /** The longest chain of such copies. */
  maxReferences: number;
  minInterval: number;
  zetaK: number;
  codes: Record<keyof typeof DEFAULT_CODES, Code>;
}

export function readBvProperties(path: string): BvProperties {
  const entries = readFileSync(path, 'latin1').matchAll(/^[ \t]*(\w+)[ \t]*[=:][ \t]*(.*?)[ \t]*$/gm);
  const values = new Map(Array.from(entries, ([, key, value]) => [key, value]));
  const refuse = (cause: string): never => {
    throw new WebtrawlError('input', `${path}: ${cause}. Store the graph again as a BVGraph with WebGraph's defaults`);
  };
  const whole = (key: string, max: number, byDefault = ''): number => {
    const value = values.get(key) ?? byDefault;
    return /^\d+$/.test(value) && Number(value) <= max ? Number(value) : refuse(`${key} is missing or out of range`);
  };
  const kind = values.get('graphclass') ?? 'BVGraph';
  if (!kind.endsWith('BVGraph')) refuse(`only BVGraph can be read, and this is ${kind}`);
  if (values.get('endianness') === 'little') refuse('the graph is little-endian');
  whole('version', 0, '0');

  const codes: BvProperties['codes'] = { ...DEFAULT_CODES };
  for (const flag of values.get('compressionflags')?.match(/\w+/g) ?? []) {
    const [, part, code] = /^(\w+)_(\w+)$/.exec(flag) ?? [];
    if (!(part in codes) || !CODES.includes(code as Code)) refuse(`the compression flag ${flag} is not supported`);
    codes[part as keyof typeof codes] = code as Code;
  }
  return {
    nodes: whole('nodes', 2 ** 31 - 1),
    arcs: whole('arcs', Number.MAX_SAFE_INTEGER),
    window: whole('windowsize', MAX_WINDOW),
    maxReferences: Number(values.get('maxrefcount')),
    minInterval: whole('minintervallength', 2 ** 31),
    zetaK: whole('zetak', 16, '3'),
    codes,
  };
}
