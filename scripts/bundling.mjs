// How esbuild makes the command's one CommonJS file of our ES modules.
import { readFileSync } from 'node:fs';
import { inlineConstants } from './inline-constants.mjs';

/** Every command waits for these, so they are compiled into the program and its cache. */
export const BUILT_IN = ['commander', 'protobufjs', 'long'];

const { dependencies } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const external = Object.keys(dependencies).filter((name) => !BUILT_IN.includes(name));

/**
 * Each import of a dependency becomes a require(). In a file of an ES package, esbuild then takes whatever that gives
 * for the default export, which is wrong if the dependency is an ES module. Through a stub that is in no package, it
 * looks at the module instead.
 */
const keepDefaultExports = {
  name: 'keep-default-exports',
  setup(build) {
    build.onResolve({ filter: new RegExp(`^(${external.join('|')})(/|$)`) }, ({ path, namespace }) =>
      namespace === 'dependency' ? { path, external: true } : { path, namespace: 'dependency' },
    );
    build.onLoad({ filter: /./, namespace: 'dependency' }, ({ path }) => ({
      contents: `export * from '${path}'; export { default } from '${path}';`,
    }));
  },
};

export const bundling = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  minifySyntax: true,
  logLevel: 'warning',
  plugins: [inlineConstants],
  // A field that is first defined as undefined has no one type for V8, which then checks it at every use.
  // So a busy class sets its optional fields to undefined itself, or its objects would change shape when they get one.
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, verbatimModuleSyntax: true } },
};

export const programBundling = {
  ...bundling,
  write: false,
  minifyWhitespace: true,
  lineLimit: 200,
  format: 'cjs',
  plugins: [...bundling.plugins, keepDefaultExports],
  // A script that is run from a code cache cannot use import().
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'programUrl' },
  banner: { js: `'use strict'; const programUrl = require('node:url').pathToFileURL(__filename);` },
};
