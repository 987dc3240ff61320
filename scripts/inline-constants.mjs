// An esbuild plugin that writes the value of each module's numeric constants where they are used.
//
// A bundle's modules start lazily, so esbuild turns their constants into variables, which V8 must load and check in
// every turn of a loop. That costs a tight loop up to a third of its speed.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transform } from 'esbuild';

const DECLARATION = /^(export )?const ([A-Z][A-Z\d_]*) = ([\w .+\-*/<()]+);$/gm;
const IMPORT = /^import \{([^}]*)\} from '(\.[^']*)\.js';$/gm;
const NAME = /\b[A-Za-z_]\w*/g;

/** The constants that a module works out from numbers and from each other alone. */
function constantsOf(source) {
  const values = new Map();
  for (const [, , name, expression] of source.matchAll(DECLARATION)) {
    if ((expression.match(NAME) ?? []).some((used) => !values.has(used))) continue;
    const value = new Function(...values.keys(), `return ${expression}`)(...values.values());
    if (Number.isFinite(value)) values.set(name, value);
  }
  return values;
}

/** esbuild replaces only names that nothing declares, so the constants' declarations and imports are taken out. */
function withoutConstants(path) {
  const source = readFileSync(path, 'utf8');
  const values = constantsOf(source);
  const code = source
    .replace(DECLARATION, (declaration, isExported, name) => {
      if (!values.has(name)) return declaration;
      return isExported ? `const ${name}$ = ${values.get(name)}; export { ${name}$ as ${name} };` : '';
    })
    .replace(IMPORT, (statement, list, from) => {
      const offered = constantsOf(readFileSync(join(dirname(path), `${from}.ts`), 'utf8'));
      const names = list.split(',').map((name) => name.trim());
      for (const name of names) if (offered.has(name)) values.set(name, offered.get(name));
      return statement.replace(list, names.filter((name) => !offered.has(name)).join(', '));
    });
  return { code, values };
}

export const inlineConstants = {
  name: 'inline-constants',
  setup(build) {
    build.onLoad({ filter: /\.ts$/, namespace: 'file' }, async ({ path }) => {
      const { code, values } = withoutConstants(path);
      const define = Object.fromEntries([...values].map(([name, value]) => [name, String(value)]));
      const { tsconfigRaw } = build.initialOptions;
      return { contents: (await transform(code, { loader: 'ts', sourcefile: path, define, tsconfigRaw })).code };
    });
  },
};
