import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { programBundling } from '../scripts/bundling.mjs';
import { folderWith, ROOT } from './support/runs.js';

const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const isLoadable = (name) => {
  try {
    return Boolean(createRequire(join(ROOT, 'package.json')).resolve(name));
  } catch {
    return false;
  }
};

test('import() of a dependency gives in the bundle what it gives in Node', async () => {
  const names = Object.keys(dependencies).filter((name) => !name.includes('types') && isLoadable(name));
  const source = `Promise.all([${names.map((name) => `import('${name}')`)}]).then((modules) => console.log(JSON.stringify(
    modules.map((module) => Object.fromEntries(Object.getOwnPropertyNames(module).map((key) => [key, typeof module[key]]))))))`;
  // As an .mjs file, it is compiled as our own source is.
  const { outputFiles } = await build({
    ...programBundling,
    stdin: { contents: source, resolveDir: ROOT, sourcefile: 'imports.mjs' },
  });
  const [native, bundled] = [source, outputFiles[0].text].map((input) =>
    JSON.parse(execFileSync(process.execPath, ['-'], { input, cwd: ROOT, encoding: 'utf8' })),
  );
  expect(native[names.indexOf('ora')].default).toBe('function');
  const differences = names.flatMap((name, k) =>
    Object.entries(native[k])
      .filter(([key, type]) => type === 'function' && key !== 'module.exports' && bundled[k][key] !== type)
      .map(([key]) => `${name}: ${key}`),
  );
  expect(differences).toEqual([]);
});

test('numeric constants are inlined across modules, and no other name is touched', async () => {
  const folder = folderWith({
    'sizes.ts': `export const SHIFT = 2 + 2;\nexport const SIZE = 1 << SHIFT;\nexport const NAME = 'size';\n`,
    'main.ts': [
      `import { NAME, SIZE } from './sizes.js';`,
      'const HALF = 1 / 2;',
      'const TWICE = 2 * SIZE;',
      'const shadowing = (SIZE: number) => SIZE * HALF;',
      'const scaled = (x: number) => x * SIZE;',
      'console.log(JSON.stringify([NAME, { SIZE, HALF }, TWICE, shadowing(6), String(scaled)]));',
    ].join('\n'),
  });
  const { outputFiles } = await build({ ...programBundling, entryPoints: [join(folder, 'main.ts')] });
  const printed = execFileSync(process.execPath, ['-'], { input: outputFiles[0].text, cwd: ROOT, encoding: 'utf8' });
  expect(JSON.parse(printed)).toEqual(['size', { SIZE: 16, HALF: 0.5 }, 32, 3, 'x=>x*16']);
});
