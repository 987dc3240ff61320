// Planted topics with heavy-tailed sizes, famous authorities and edited mirrors are recovered with the defaults.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { exported, scratch, tool, webtrawl } from '../support.mjs';

const runTool = (name, ...args) => execFileSync(process.execPath, [tool(name), ...args.map(String)], { stdio: 'pipe' });

function communitiesOf(folder) {
  webtrawl('run', `${folder}/links.tsv`, '--out', `${folder}/run`);
  webtrawl('export', `${folder}/run`, 'communities', '--out', `${folder}/communities.jsonl`);
}

function planted(expect, pages, degree, atLeast) {
  const folder = scratch(`hard-${pages}`);
  runTool('make-topics.mjs', '--pages', pages, '--degree', degree, '--out', folder);
  communitiesOf(folder);
  const match = (truth) =>
    JSON.parse(runTool('score.mjs', 'match', `${folder}/communities.jsonl`, `${folder}/${truth}`, '--complete'));
  const decoys = match('decoys.tsv');
  const name = `make-topics, ${pages} pages of degree ${degree}`;
  expect(`${name}: F1`, match('groups.tsv').f1, { atLeast });
  expect(`${name}: share of decoys matched`, decoys.levels[0].matched / decoys.groups, { atMost: 0.02 });
}

/** Twenty complete 10 x 10 blocks, whose authorities each have 150 other in-links from a crowd. */
function wellKnown(expect) {
  let state = 1;
  const below = (n) => {
    state = (state * 48271) % 2147483647;
    return state % n;
  };
  const anyone = () => `http://crowd${below(20_000)}.example/`;
  const links = Array.from({ length: 100_000 }, () => [anyone(), anyone()]);
  const side = (name, block) => Array.from({ length: 10 }, (_, k) => `http://${name}${block}-${k}.example/`);
  const blocks = Array.from({ length: 20 }, (_, block) => [side('hub', block), side('authority', block)]);
  for (const [hubs, authorities] of blocks) {
    for (const hub of hubs)
      for (const target of [...authorities, anyone(), anyone(), anyone()]) links.push([hub, target]);
    for (const authority of authorities) for (let k = 0; k < 150; k++) links.push([anyone(), authority]);
  }
  writeFileSync(scratch('well-known.tsv'), `source\ttarget\n${links.map((link) => `${link.join('\t')}\n`).join('')}`);
  webtrawl('run', scratch('well-known.tsv'), '--out', scratch('well-known'));
  const topics = exported(scratch('well-known'), 'communities').filter(({ kind }) => kind === 'topic');
  const found = topics.map(({ hubs, authorities }) => new Set([...hubs, ...authorities].map(({ url }) => url)));
  const isFound = (pages) =>
    found.some((members) => members.size <= 22 && pages.filter((page) => members.has(page)).length >= 18);
  expect('blocks with well-known authorities, of 20', blocks.filter((block) => isFound(block.flat())).length, {
    atLeast: 19,
  });
}

export default function (expect) {
  planted(expect, 300_000, 20, 0.88);
  planted(expect, 100_000, 100, 0.8);
  wellKnown(expect);
}
