// Writes dist/start.cache, of the program as it starts, and dist/run.cache. V8 compiles a function when it is first
// called, so that one is taken after a run on the demo snapshot.
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { cachedDataVersionTag } = require('node:v8');

const launcher = require('../dist/launcher.cjs');

const program = launcher.program();
const atStart = launcher.currentCache();
writeFileSync('dist/start.cache', atStart);

const flags = cachedDataVersionTag();
const folder = mkdtempSync(join(tmpdir(), 'webtrawl-build-'));
process.argv.push('run', 'data/demo.warc.gz', '--out', join(folder, 'run'), '--threads', '1');
process.stdout.write = () => true;
program.command().finally(() => {
  rmSync(folder, { recursive: true, force: true });
  // Short of memory, the run sets a flag of V8's, and other processes would then refuse its cache.
  writeFileSync('dist/run.cache', flags === cachedDataVersionTag() ? launcher.currentCache() : atStart);
});
