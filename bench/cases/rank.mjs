// HITS and PageRank on 10 million links, beside igraph if Debian's python3-igraph is installed.
//
// webtrawl's time is the whole command: starting Node, reading the stored graph, ranking and printing. igraph's is
// its calls alone, on a graph that is already in memory: pagerank(), or authority_score() and hub_score(), which
// together give what one `rank --method hits` does. Both run at their defaults, and the last column shows that they
// agree: the largest difference among the top 100 scores.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { generate, scratch, webtrawl } from '../../eval/support.mjs';
import { measureWebtrawl, printTable } from '../measure.mjs';

const PYTHON = '/usr/bin/python3';
const IGRAPH = `
import igraph, json, math, sys, time
with open(sys.argv[1]) as rows:
    next(rows)
    graph = igraph.Graph(edges=(tuple(map(int, row.split())) for row in rows), directed=True)
def timed(call):
    seconds = []
    for _ in range(3):
        started = time.perf_counter()
        scores = call()
        seconds.append(time.perf_counter() - started)
    return sorted(seconds)[1], scores
pagerank, ranks = timed(graph.pagerank)
authority, scores = timed(graph.authority_score)
hub, _ = timed(graph.hub_score)
length = math.sqrt(sum(score * score for score in scores))
# A number that no link uses is a vertex to igraph, and no page to webtrawl.
total = sum(rank for rank, degree in zip(ranks, graph.degree()) if degree > 0)
json.dump({
    'pagerank': {'seconds': pagerank, 'scores': [rank / total for rank in ranks]},
    'hits': {'seconds': authority + hub, 'authorities': authority, 'scores': [score / length for score in scores]},
}, sys.stdout)
`;

function igraphOn(links) {
  if (spawnSync(PYTHON, ['-c', 'import igraph']).status !== 0) {
    console.log('igraph is not installed, so it is left out.\n');
    return {};
  }
  const { status, stdout, stderr } = spawnSync(PYTHON, ['-c', IGRAPH, links], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`igraph failed: ${stderr}`);
  return JSON.parse(stdout);
}

export default function bench() {
  const links = join(generate({ pages: 1_000_000, ids: true }), 'links.tsv');
  const run = scratch('rank-run');
  webtrawl('load', links, '--out', run);
  const peers = igraphOn(links);
  const rows = ['hits', 'pagerank', 'salsa'].map((method) => {
    const args = ['rank', run, '--method', method, '--raw', '--top', 100, '--json'];
    const { seconds, megabytes, stdout } = measureWebtrawl(args);
    const { pages, authorities, iterations } = JSON.parse(stdout);
    const peer = peers[method];
    const differences = peer && (pages ?? authorities).map(({ url, score }) => Math.abs(score - peer.scores[url]));
    return {
      method,
      rounds: iterations,
      seconds,
      'on 1 thread': measureWebtrawl([...args, '--threads', 1]).seconds,
      'peak MB': megabytes,
      'igraph seconds': peer?.seconds,
      'of which authorities': peer?.authorities,
      'times as fast': peer && peer.seconds / seconds,
      difference: peer && Math.max(...differences).toExponential(0),
    };
  });
  printTable(rows);
}
