// `npm run bench` times each stage; `npm run bench -- NAME...` runs other files of cases/, and `all` runs every one.
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { skipped, withData } from '../eval/support.mjs';

const all = readdirSync(new URL('cases', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));
const asked = process.argv.length > 2 ? process.argv.slice(2) : ['stages'];
const chosen = asked.includes('all') ? all : asked;
const unknown = chosen.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark ${unknown}. Choose from: ${all.join(', ')}, all`);
  process.exit(2);
}

console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}\n`,
);
let [passed, failed] = [0, 0];
for (const name of chosen) {
  console.log(`## ${name}\n`);
  try {
    await withData(name, async () => {
      await (await import(`./cases/${name}.mjs`)).default();
      passed++;
    });
  } catch (error) {
    failed++;
    console.log(`  FAIL ${error.message}`);
  }
}
if (process.argv.length === 2) console.log(`More: npm run bench -- ${all.join('|')}|all`);
console.log(`${passed} passed, ${failed} failed, ${skipped.length} skipped`);
process.exitCode = failed > 0 ? 1 : 0;
