// Becomes dist/launcher.cjs. It runs the bundled program from a code cache made by the build, which spares each
// command and thread the parsing. Another version of Node refuses the cache, and compiles as usual.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, 'program.cjs');
// Reading the cache of a whole run takes 10 ms, which --help and --version would not win back.
const cacheFile = join(__dirname, process.argv[2]?.startsWith('-') ? 'start.cache' : 'run.cache');

let script;

/** `cache` stands in for that of the build. */
exports.program = (cache) => {
  const module = {};
  const cachedData = cache ?? (existsSync(cacheFile) ? readFileSync(cacheFile) : undefined);
  script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
  script.runInThisContext()(module, require, filename);
  return module.exports;
};

/** A cache of the running program, for V8's flags as they are now. */
exports.currentCache = () => script?.createCachedData();
