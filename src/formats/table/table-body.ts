// Tells a table's rows of data from its header and comments, and reports the rows that are broken.
import type { TextInput } from '../text/blocks.js';
import { kindOfColumn, SPREADSHEET_ERROR } from './columns.js';
import type { RowScanner } from './row-scanner.js';
import type { Survey } from './survey.js';

const HASH = 0x23;
const PERCENT = 0x25;
const BACKTICK = 0x60;

export interface RowRules {
  delimiter: string;
  header?: string[];
  lastHeadLine: number;
  /** A row with more cells has a delimiter inside one, so its columns are shifted. */
  maxCells: number;
  /** Whether the first column is words, so that `#tag` may be a name and not a comment. */
  startsWithWords: boolean;
}

/** `lastNeeded` is the last column whose cells must be whole; free text after it may hold the delimiter. */
export function rowRules({ delimiter, header, lastHeadLine, width, rows }: Survey, lastNeeded: number): RowRules {
  const hasTextAfter = ['text', 'empty'].includes(kindOfColumn(rows, lastNeeded + 1));
  const isRagged = delimiter === '\t' || (hasTextAfter && width > lastNeeded + 1) || (!header && delimiter !== ' ');
  return {
    delimiter,
    header,
    lastHeadLine,
    maxCells: isRagged ? Number.MAX_SAFE_INTEGER : width,
    startsWithWords: kindOfColumn(rows, 0) === 'text',
  };
}

export class TableBody {
  readonly lastHeadLine: number;
  private readonly input: TextInput;
  private readonly rows: RowScanner;
  private readonly rules: RowRules;
  private readonly roles: string[];
  private readonly first: number;
  private readonly second: number;
  private readonly headerBytes: number;

  /** `needed` gives the two columns that a row cannot do without, by what messages call them. They may be one. */
  constructor(input: TextInput, rows: RowScanner, rules: RowRules, needed: Record<string, number>, isFirstPart = true) {
    this.input = input;
    this.rows = rows;
    this.rules = rules;
    this.roles = Object.keys(needed);
    [this.first, this.second] = Object.values(needed);
    this.lastHeadLine = isFirstPart ? rules.lastHeadLine : 0;
    this.headerBytes = Buffer.byteLength(rules.header?.[this.second] ?? '');
  }

  isData(): boolean {
    const { rows, first, second } = this;
    if (rows.line <= this.lastHeadLine) return false;
    if (this.holdsError(first) || this.holdsError(second)) return this.broken("the row holds a spreadsheet's error");
    if ((rows.firstByte === HASH || rows.firstByte === PERCENT || rows.firstByte === BACKTICK) && this.isComment())
      return false;
    if (rows.isBinary) return this.broken('the line holds binary data');
    if (!rows.has(first) || !rows.has(second)) return this.broken(`the row has no ${this.roles[+rows.has(first)]}`);
    if (rows.count > this.rules.maxCells) {
      return this.broken(
        `the row has ${rows.count} cells, not ${this.rules.maxCells}. Quote cells that hold the delimiter`,
      );
    }
    return rows.ends[second] - rows.starts[second] !== this.headerBytes || !this.isHeaderAgain();
  }

  broken(cause: string): false {
    this.input.problem(this.rows.line, cause);
    return false;
  }

  private holdsError(cell: number): boolean {
    const { rows } = this;
    return rows.block.bytes[rows.starts[cell]] === HASH && SPREADSHEET_ERROR.test(rows.text(cell));
  }

  private isComment(): boolean {
    const first = this.rows.text(0);
    if (/^[#%]+(?:\s|$)|^```/.test(first)) return true;
    return first[0] === '#' && (!this.rules.startsWithWords || this.rows.count === 1);
  }

  /** Files that were joined with `cat` repeat their header. */
  private isHeaderAgain(): boolean {
    const { rows, first, second } = this;
    const header = this.rules.header as string[];
    // Numbers are the commonest cells of this length, and are told apart without making a string.
    if (rows.block.bytes[rows.starts[second]] <= 0x39) return false;
    return rows.text(second) === header[second] && rows.text(first) === header[first];
  }
}
