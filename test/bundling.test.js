import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { programBundling } from '../scripts/bundling.mjs';
import { ROOT } from './support/runs.js';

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
