// Excel workbooks (.xlsx), through read-excel-file. A workbook is held in memory whole.
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import type { Source } from '../reader.js';

export interface Sheet {
  sheet: string;
  data: unknown[][];
}

const INDEX = 'xl/_rels/workbook.xml.rels';
const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

export const isWorkbook = ({ path, head, compression }: Source): boolean =>
  compression === 'none' &&
  head.toString('latin1', 0, 4) === 'PK\x03\x04' &&
  (/\.xls[xm]$/i.test(path) || head.includes('xl/workbook.xml') || head.includes('xl/worksheets/'));

export async function readSheets(path: string): Promise<Sheet[]> {
  const { default: read } = await import('read-excel-file/node');
  // As text, so that a long id keeps its digits.
  const options = { parseNumber: (text: string) => text };
  try {
    return await read(path, options);
  } catch (error) {
    const repaired = await completed(path).catch(() => undefined);
    if (!repaired) throw error;
    return read(repaired, options);
  }
}

const columnLetters = (column: number): string =>
  (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));

/** Gives a sheet's rows and cells their addresses, if it has none. */
function addressed(sheet: string): string {
  if (/<c [^>]*\br=/.test(sheet)) return sheet;
  let [row, column] = [0, 0];
  return sheet.replace(/<(row|c)(?=[\s/>])([^>]*)>/g, (_, element, rest) => {
    if (element === 'c') return `<c r="${columnLetters(column++)}${row}"${rest}>`;
    const stated = /\br="(\d+)"/.exec(rest)?.[1];
    [row, column] = [stated ? Number(stated) : row + 1, 0];
    return stated ? `<row${rest}>` : `<row r="${row}"${rest}>`;
  });
}

/** The library needs an index of sheets and the address of each cell, which minimal writers leave out. */
async function completed(path: string): Promise<Buffer | undefined> {
  const { openPromise } = await import('yauzl');
  const zip = await openPromise(path);
  const files: Record<string, Buffer | string> = {};
  for await (const entry of zip.eachEntry()) {
    if (entry.fileName.startsWith('xl/')) files[entry.fileName] = await buffer(await zip.openReadStreamPromise(entry));
  }
  const parts = Object.keys(files).map((name) => name.slice('xl/'.length));
  const sheets = parts.filter((name) => /^worksheets\/\w+\.xml$/.test(name));
  if (sheets.length === 0) return undefined;
  for (const name of sheets) files[`xl/${name}`] = addressed(files[`xl/${name}`].toString());
  if (INDEX in files) return zipOf(files);
  const relations = [...sheets, ...parts.filter((name) => /^(?:sharedStrings|styles)\.xml$/.test(name))].map(
    (name, k) => {
      const type = k < sheets.length ? 'worksheet' : name.replace('.xml', '');
      return `<Relationship Id="r${k}" Type="${RELATION}/${type}" Target="${name}"/>`;
    },
  );
  const list = sheets.map((_, k) => `<sheet name="Sheet${k + 1}" sheetId="${k + 1}" r:id="r${k}"/>`);
  return zipOf({
    ...files,
    [INDEX]: `<Relationships>${relations.join('')}</Relationships>`,
    'xl/workbook.xml': `<workbook xmlns:r="${RELATION}"><sheets>${list.join('')}</sheets></workbook>`,
  });
}

/** A zip file of stored entries (APPNOTE 4.3.7, 4.3.12 and 4.3.16). */
export function zipOf(files: Record<string, Buffer | string>): Buffer {
  const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  const halves = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
  const entries: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const [name, content] of Object.entries(files).map((file) => file.map((part) => Buffer.from(part)))) {
    const fields = [
      halves(20, 0, 0, 0, 0),
      words(crc32(content), content.length, content.length),
      halves(name.length, 0),
    ];
    entries.push(Buffer.concat([words(0x04034b50), ...fields, name, content]));
    directory.push(Buffer.concat([words(0x02014b50), halves(20), ...fields, halves(0, 0, 0), words(0, offset), name]));
    offset += entries[entries.length - 1].length;
  }
  const listing = Buffer.concat(directory);
  const end = [
    words(0x06054b50),
    halves(0, 0, entries.length, entries.length),
    words(listing.length, offset),
    halves(0),
  ];
  return Buffer.concat([...entries, listing, ...end]);
}
