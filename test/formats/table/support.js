// Reads files as a load does, but into lists, so that a test sees exactly what a reader found.
import { join } from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { findInputs } from '../../../src/formats/inputs.js';
import { planInputs, readPart } from '../../../src/formats/plan.js';
import { zipOf } from '../../../src/formats/table/workbook.js';
import { folderWith } from '../../support/runs.js';

export async function readPaths(paths, settings = {}) {
  const plan = await planInputs(await findInputs(paths), settings);
  const found = {
    links: [],
    nodes: [],
    titles: {},
    captures: [],
    vertices: {},
    dates: [],
    skipped: [],
    problems: [],
    notices: [],
    redirects: [],
  };
  const text = (bytes, start, end) => Buffer.from(bytes.subarray(start, end)).toString();
  const problem = (_file, place, cause) => found.problems.push(`${place}: ${cause}`);
  const names = [];
  const name = (written) => names.push(written) - 1;
  let open = [];
  const describe = (page, title) => {
    for (const link of open) found.links.push([names[page], ...link]);
    if (title) found.titles[names[page]] = text(title);
    open = [];
  };
  const sink = {
    name,
    nameAt: (bytes, start, end) => name(text(bytes, start, end)),
    number: (value) => name(String(value)),
    wants: (date) => date === undefined || found.dates.push(new Date(date).toISOString()) > 0,
    link: (source, target) => found.links.push([names[source], names[target]]),
    numberLinks(pairs) {
      for (let at = 0; at < pairs.length; at += 2) found.links.push([String(pairs[at]), String(pairs[at + 1])]);
    },
    linksAt(bytes, bounds) {
      for (let at = 0; at < bounds.length; at += 4)
        found.links.push([0, 2].map((end) => text(bytes, bounds[at + end], bounds[at + end + 1])));
    },
    redirect: (from, to) => found.redirects.push([names[from], names[to]]),
    notice: (what) => found.notices.push(what),
    node: (page) => found.nodes.push(names[page]),
    vertex: (id, page) => Object.assign(found.vertices, { [id]: names[page] }),
    linkWithAnchor: (target, marks, bytes, start, end) =>
      open.push([names[target], ...(end > start ? [text(bytes, start, end)] : []), ...(marks ? [marks] : [])]),
    capture(page, { title }) {
      found.captures.push(names[page]);
      describe(page, title);
    },
    describe,
    problem,
    skip: (what, count = 1) => count > 0 && found.skipped.push(what),
    rest: () => false,
  };
  for (const { file, place, cause } of plan.problems) problem(file, place, cause);
  for (const part of plan.parts) await readPart(part, sink, settings);
  return { ...found, plan };
}

export function readFiles(files, settings) {
  const folder = folderWith(files);
  return readPaths(
    Object.keys(files).map((name) => join(folder, name)),
    settings,
  );
}

export const readFile = (content, settings) => readFiles({ input: content }, settings);

export const sorted = (links) => links.map((link) => link.join(' ')).sort();

export const readFolder = (files, settings) => readPaths([folderWith(files)], settings);

/** A column is its values, or `{data, type}`. */
export const parquet = (columns, options) =>
  Buffer.from(
    parquetWriteBuffer({
      columnData: Object.entries(columns).map(([name, data]) => ({ name, ...(Array.isArray(data) ? { data } : data) })),
      ...options,
    }),
  );

/** With shared strings and styled dates, as Excel saves it. */
export function workbook(sheets, { isMinimal = false } = {}) {
  const relation = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const strings = [];
  const cell = (value, column, row) => {
    const start = isMinimal ? '<c' : `<c r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (value instanceof Date) return `${start} s="1"><v>${value / 86_400_000 + 25_569}</v></c>`;
    if (typeof value === 'string') return `${start} t="s"><v>${strings.push(value) - 1}</v></c>`;
    return `${start}${typeof value === 'boolean' ? ' t="b"' : ''}><v>${Number(value)}</v></c>`;
  };
  const names = Object.keys(sheets);
  const files = Object.fromEntries(
    Object.values(sheets).map((rows, k) => [
      `xl/worksheets/sheet${k}.xml`,
      `<worksheet><sheetData>${rows.map((cells, row) => `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join('')}</row>`).join('')}</sheetData></worksheet>`,
    ]),
  );
  const targets = [...names.map((_, k) => ['worksheet', `worksheets/sheet${k}`]), ['sharedStrings'], ['styles']];
  const index = targets.map(
    ([type, path = type], k) => `<Relationship Id="r${k}" Type="${relation}/${type}" Target="${path}.xml"/>`,
  );
  return zipOf({
    'xl/workbook.xml': `<workbook xmlns:r="${relation}"><sheets>${names.map((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="r${k}"/>`).join('')}</sheets></workbook>`,
    ...(!isMinimal && { 'xl/_rels/workbook.xml.rels': `<Relationships>${index.join('')}</Relationships>` }),
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    ...files,
  });
}
