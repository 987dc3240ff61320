// `trawl --raw --all --count` beside two C++ programs, whole process against whole process. Give their paths in ADAMBE
// (ISCS-ZJU/AdaMBE, MBE_ALL) and BIHSE (qq-dai/BiHSE, src/biclique, MBC); without them, only our times are printed.
// They are handed a file with the in-degree cap already applied; we start from the loaded run.
// Those times are for counting, which skips many cores. The last column is for listing them all into the run.
// RUNS sets the repeats, and ROWS is a pattern for the names of the rows to run.
import { readFileSync, writeFileSync } from 'node:fs';
import { MAXIMAL_CORES, nameOf, runOf, trawlAll } from '../../eval/maximal-cores.mjs';
import { scratch, webtrawl } from '../../eval/support.mjs';
import { measure, measureWebtrawl, printTable } from '../measure.mjs';

const { ADAMBE, BIHSE } = process.env;
const chosen = new RegExp(process.env.ROWS ?? '');
const runs = Number(process.env.RUNS ?? 3);

/** A guard against tuning to the table. These do not count towards the mean. */
const OTHER_ROWS = [
  { input: 'polblogs', fans: 4, centers: 12 },
  { input: 'polblogs', fans: 12, centers: 3 },
  { input: 'wikispeedia', fans: 2, centers: 2, cap: 500 },
  { input: 'cnr-2000', fans: 8, centers: 8, cap: 22 },
];

/** A longer list would take too much of the disk. */
const MOST_LISTED = 20_000_000;

/** A row counts if its faster peer takes longer than this; below it, the start of a process is what is measured. */
const LEAST_SECONDS = 0.5;

/** For each fan, the numbers of its centers: both without gaps. */
function fansOf({ input, cap = Number.POSITIVE_INFINITY }) {
  const file = scratch('links.jsonl');
  webtrawl('export', runOf(input), 'links', '--out', file);
  const links = readFileSync(file, 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const inDegrees = new Map();
  for (const { target } of links) inDegrees.set(target, (inDegrees.get(target) ?? 0) + 1);
  const centers = new Map();
  const fans = new Map();
  for (const { source, target } of links) {
    if (inDegrees.get(target) > cap) continue;
    if (!centers.has(target)) centers.set(target, centers.size);
    if (!fans.has(source)) fans.set(source, []);
    fans.get(source).push(centers.get(target));
  }
  return { fans: [...fans.values()].map((cited) => cited.sort((a, b) => a - b)), centers: centers.size };
}

/** Each peer's command, and the way to read its count. */
function peersOf(row) {
  if (!ADAMBE && !BIHSE) return {};
  const { fans, centers } = fansOf(row);
  const [lines, pairs] = [scratch('fans.txt'), scratch('pairs.txt')];
  const links = fans.flatMap((cited, fan) => cited.map((center) => `${fan} ${center}\n`));
  writeFileSync(lines, fans.map((cited) => `${cited.join(' ')}\n`).join(''));
  writeFileSync(pairs, `${fans.length} ${centers} ${links.length}\n${links.join('')}`);
  const adaMbe = (...flags) => [
    ADAMBE,
    ['-i', lines, '-x', row.fans, '-y', row.centers, ...flags],
    /Finder, [\d.]+, [\d.]+, (\d+)/,
  ];
  return {
    ...(ADAMBE && { AdaMBE: adaMbe('-s', 7), 'AdaMBE, 2 threads': adaMbe('-s', 8, '-t', 2) }),
    ...(BIHSE && {
      BiHSE: [BIHSE, ['-f', pairs, '-d', 'core', '-l', row.fans, '-r', row.centers], /maxBiCliqueCount: (\d+)/],
    }),
  };
}

function race(row) {
  // Node parses the certificates that this variable names before it runs anything, and nothing here uses them.
  const ours = (threads) =>
    measureWebtrawl([...trawlAll(row), '--count', '--json', '--threads', threads], {
      runs: 2 * runs + 1,
      env: { NODE_EXTRA_CA_CERTS: '' },
    });
  const [one, two] = [ours(1), ours(2)];
  const cores = row.cores ?? JSON.parse(one.stdout).cores;
  const agree = (who, counted) => {
    if (counted !== cores) throw new Error(`${nameOf(row)}: ${who} counts ${counted} cores, not ${cores}`);
  };
  for (const { stdout } of [one, two]) agree('webtrawl', JSON.parse(stdout).cores);
  const listing =
    cores <= MOST_LISTED
      ? measureWebtrawl([...trawlAll(row), '--force', '--json', '--threads', 2], { runs })
      : undefined;
  if (listing) agree('the list', JSON.parse(listing.stdout).cores);
  const peers = Object.entries(peersOf(row)).map(([peer, [program, args, count]]) => {
    const { seconds, stdout } = measure(program, args, { runs });
    agree(peer, Number(count.exec(stdout)?.[1]));
    return [`${peer} (s)`, seconds];
  });
  const fastest = Math.min(...peers.map(([, seconds]) => seconds));
  const ratio = two.seconds / fastest;
  const line = {
    input: nameOf(row),
    cores,
    'counting (s)': one.seconds,
    'counting, 2 threads (s)': two.seconds,
    ...Object.fromEntries(peers),
    ...(peers.length > 0 && { 'counting over the faster peer': ratio }),
    'listing, 2 threads (s)': listing?.seconds,
    'listing over counting': listing && listing.seconds / two.seconds,
  };
  return { line, ratio, counts: peers.length > 0 && fastest > LEAST_SECONDS };
}

function raceAll(rows) {
  const results = rows.filter((row) => chosen.test(nameOf(row))).map(race);
  if (results.length > 0) printTable(results.map(({ line }) => line));
  return results;
}

export default function kernel() {
  const results = raceAll(MAXIMAL_CORES);
  const ratios = results.filter(({ counts }) => counts).map(({ ratio }) => ratio);
  if (ratios.length > 0) {
    const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
    console.log(
      `Over the ${ratios.length} rows where the faster peer takes more than ${LEAST_SECONDS} s: ` +
        `geometric mean ${mean.toFixed(2)}, worst ${Math.max(...ratios).toFixed(2)}.\n`,
    );
  } else if (!ADAMBE && !BIHSE) console.log('Set ADAMBE and BIHSE to the paths of those programs to race them.\n');
  raceAll(OTHER_ROWS);
}
