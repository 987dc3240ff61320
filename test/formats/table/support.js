// Reads files as a load does, but into lists, so that a test sees exactly what a reader found.
import { join } from 'node:path';
import { findInputs } from '../../../src/formats/inputs.js';
import { planInputs, readPart } from '../../../src/formats/plan.js';
import { folderWith } from '../../support/runs.js';

export async function readPaths(paths, settings = {}) {
  const plan = await planInputs(await findInputs(paths), settings);
  const found = { links: [], nodes: [], titles: {}, captures: [], vertices: {}, dates: [], skipped: [], problems: [] };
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
    skip: (what, count) => count > 0 && found.skipped.push(what),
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
