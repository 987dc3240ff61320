// Installs the package into empty folders, from its tarball and from git, and uses it as a stranger would.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { everyCommandInTerminal } from '../../test/support/terminal.js';
import { data, ROOT, scratch, WEBKB } from '../support.mjs';

const CONSUMER = `import { openRun, type CommunityRow } from 'webtrawl';
const best: CommunityRow = openRun('run').community(1);
// @ts-expect-error: the types must be real, and not any
const wrong: string = best.score;
console.log(best.authorities.length, typeof wrong);
`;

const execute = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

async function firstScreen(folder) {
  const server = spawn(join(folder, 'node_modules/.bin/webtrawl'), ['serve', 'run', '--port', '0', '--json'], {
    cwd: folder,
  });
  try {
    const [line] = await Promise.race([once(server.stdout, 'data'), once(server, 'close')]);
    const { url } = JSON.parse(line);
    const script = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())[1];
    return (await fetch(new URL(script, url))).status;
  } finally {
    server.kill();
  }
}

async function checkInstall(expect, how, source) {
  const folder = scratch(`installed-${how}`);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  execute(folder, 'npm', 'install', '--prefer-offline', source);

  const job = ['run', ...WEBKB, '--labels', data('webkb/train.tsv'), '--out', 'run', '--json'];
  const report = JSON.parse(execute(folder, 'npx', 'webtrawl', ...job));
  expect(`${how}: captured pages`, report.captured, { atLeast: 8000 });
  expect(`${how}: classified pages`, report.classify.classified, { atLeast: 8000 });
  expect(
    `${how}: communities of the demo`,
    JSON.parse(execute(folder, 'npx', 'webtrawl', 'demo', '--json')).communities,
    { equals: 6 },
  );
  expect(`${how}: status of the explorer's script`, await firstScreen(folder), { equals: 200 });

  if (how === 'tarball') {
    mkdirSync(join(folder, 'terminal'));
    const results = await everyCommandInTerminal(
      join(folder, 'node_modules/webtrawl/dist/cli.js'),
      join(folder, 'terminal'),
    );
    const failed = results.filter(({ output }) => output !== undefined);
    for (const { name, output } of failed) console.log(name, JSON.stringify(output));
    expect(`${how}: commands that fail in a terminal, of ${results.length}`, failed.length, { equals: 0 });
  }

  writeFileSync(join(folder, 'consumer.ts'), CONSUMER);
  execute(
    folder,
    process.execPath,
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'consumer.ts',
  );
  expect(
    `${how}: authorities seen by a typed program`,
    Number.parseInt(execute(folder, process.execPath, 'consumer.js'), 10),
    { atLeast: 3 },
  );
}

export default async function check(expect) {
  const [packed] = Object.values(JSON.parse(execute(ROOT, 'npm', 'pack', '--json', '--pack-destination', scratch(''))));
  expect('kB in the tarball', Math.round(packed.size / 1000), { atMost: 3000 });
  await checkInstall(expect, 'tarball', scratch(packed.filename));
  await checkInstall(
    expect,
    'git',
    `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}#${execute(ROOT, 'git', 'rev-parse', 'HEAD').trim()}`,
  );
}
