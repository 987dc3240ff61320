// Writes dist/: the command, the library with its types, the worker, the WebAssembly and the explorer.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { build } from 'esbuild';
import { BUILT_IN, bundling, programBundling } from './bundling.mjs';

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name).replaceAll('\\', '/'))
    .filter((path) => statSync(path).isFile())
    .sort();

function digest(paths) {
  const hash = createHash('sha256');
  for (const path of paths) hash.update(path).update(readFileSync(path));
  return hash.digest('hex').slice(0, 12);
}

/** Runs a slow step only when its sources differ from those of its last run. */
async function whenChanged(name, sources, step) {
  const stamp = `dist/.stamps/${name}`;
  const current = digest([...sources, 'scripts/build.mjs']);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === current) return;
  await step();
  writeFileSync(stamp, current);
}

const node = (...args) => execFileSync(process.execPath, args, { stdio: 'inherit' });
const sources = filesIn('src');
const inApp = (path) => path.startsWith('src/explorer/app/');

mkdirSync('dist/.stamps', { recursive: true });
for (const name of readdirSync('dist')) if (/\.(m?js|cache)$/.test(name)) rmSync(`dist/${name}`);

await build({
  ...bundling,
  entryPoints: ['src/index.ts'],
  outdir: 'dist',
  outExtension: { '.js': '.mjs' },
  splitting: true,
  format: 'esm',
  packages: 'external',
});

const program = await build({ ...programBundling, entryPoints: ['src/program.ts'] });
// ASCII is read several times as fast as UTF-8, and esbuild leaves other characters in regular expressions.
const ascii = program.outputFiles[0].text.replace(
  /[\u0080-\uffff]/g,
  (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
);
writeFileSync('dist/program.cjs', `(function (module, require, __filename) {${ascii}\n})`);
const licenceOf = (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`;
writeFileSync('dist/program.LICENSES.txt', BUILT_IN.map(licenceOf).join('\n\n'));
copyFileSync('scripts/launcher.cjs', 'dist/launcher.cjs');

// dist/ is CommonJS, which starts sooner; the library is the one ES module.
const PROGRAM = `require('./launcher.cjs').program`;
const HANDED_CACHE = `require('node:worker_threads').getEnvironmentData('webtrawl-code-cache')`;
writeFileSync('dist/cli.js', `#!/usr/bin/env node\n${PROGRAM}().command();\n`, { mode: 0o755 });
writeFileSync('dist/worker.js', `${PROGRAM}(${HANDED_CACHE}).worker();\n`);
writeFileSync(
  'dist/explorer-worker.js',
  `const loaded = ${PROGRAM}(${HANDED_CACHE}).explorerWorker();\nmodule.exports = async (request) => (await loaded).default(request);\n`,
);
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
writeFileSync('dist/build-id', digest([...sources.filter((path) => !inApp(path)), ...filesIn('proto')]));

// Growing a private memory detaches its buffer, and from then on V8 tests every typed array of that thread at every
// access. A shared memory grows in place, so only these modules have a private one.
const PRIVATE = ['inflate.wasm', 'xxh64.wasm', 'plain-rows.wasm', 'bicliques.wasm'];
const SHARED_MEMORY = ['--enable', 'threads', '--sharedMemory', '--maximumMemory', '65536'];

// Each src/**/assembly/NAME.wasm.ts is an AssemblyScript entry point, and becomes dist/NAME.wasm.
for (const entry of sources.filter((path) => path.endsWith('.wasm.ts'))) {
  const name = basename(entry, '.ts');
  const flags = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd'];
  // Keeps the functions' names, for a profiler.
  if (process.env.WEBTRAWL_DEBUG) flags.push('--debug');
  if (!PRIVATE.includes(name)) flags.push(...SHARED_MEMORY);
  await whenChanged(name, [...filesIn(dirname(entry)), ...filesIn('src/core/assembly')], () =>
    node('node_modules/assemblyscript/bin/asc.js', entry, '-o', `dist/${name}`, ...flags),
  );
}

node('scripts/write-code-caches.cjs');

if (sources.some(inApp)) {
  await whenChanged('explorer', sources.filter(inApp), async () => {
    const vite = await import('vite');
    await vite.build({ root: 'src/explorer/app', logLevel: 'warn' });
  });
}

await whenChanged('types', sources, () => {
  rmSync('dist/types', { recursive: true, force: true });
  node(
    'node_modules/typescript/bin/tsc',
    '--declaration',
    '--emitDeclarationOnly',
    '--noCheck',
    '--outDir',
    'dist/types',
  );
  writeFileSync('dist/types/package.json', '{ "type": "module" }\n');
});
