import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { freePort, hasProgram, killChildren, startRedis, startWebtrawl, startWorker } from '../../support/children.js';
import { DEMO, demoArguments, exportsOf } from '../../support/demo.js';
import { folderWith, ROOT, webtrawl } from '../../support/runs.js';

const hasRedis = hasProgram('redis-server');
if (!hasRedis) console.warn('Skipping the queue tests: redis-server is not installed');
test.runIf(process.env.CI)('CI has a Redis for the queue tests', () => expect(hasRedis).toBe(true));

const newRun = () => join(folderWith(), 'run');

afterEach(killChildren);

test('no Redis is one line, without the password', async () => {
  const address = `127.0.0.1:${await freePort()}`;
  for (const args of [demoArguments(newRun()), ['worker']]) {
    const { status, stderr } = webtrawl([...args, '--queue', `redis://:hunter2@${address}`]);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(`^error: cannot use Redis at redis://${address} .*\n$`),
    ]);
    expect(stderr).not.toContain('hunter2');
  }
  expect(webtrawl(['worker', '--qeue=redis://:hunter2@localhost']).stderr).toMatch(
    /unknown option '--qeue=redis:\/\/\*\*\*@localhost'/,
  );
});

describe.runIf(hasRedis)('with Redis', () => {
  let expected;
  beforeAll(() => {
    const local = newRun();
    webtrawl(demoArguments(local));
    expected = exportsOf(local);
  });

  async function server(...flags) {
    const port = await freePort();
    return { port, queue: `redis://127.0.0.1:${port}`, redis: await startRedis('--port', port, ...flags) };
  }

  test('two runs share two workers, and the password reaches no log and no run', async () => {
    const { port } = await server('--requirepass', 'p@ss/word');
    const queue = `redis://:p%40ss%2Fword@127.0.0.1:${port}`;
    const workers = await Promise.all([startWorker(queue), startWorker(queue)]);
    const runs = [newRun(), newRun()];
    const coordinators = runs.map((run) => startWebtrawl([...demoArguments(run), '--queue', queue]));
    expect(await Promise.all(coordinators.map(({ ended }) => ended))).toEqual([0, 0]);
    for (const run of runs) expect(exportsOf(run)).toEqual(expected);
    expect(await Promise.all(workers.map((worker) => worker.kill('SIGTERM')))).toEqual([0, 0]);

    const logs = [...workers, ...coordinators].map(({ stdout, stderr }) => stdout + stderr).join('');
    for (const area of ['load', 'prune', 'trawl', 'community', 'themes', 'classify'])
      expect(logs).toMatch(new RegExp(`^${area}/\\w+ for `, 'm'));
    const files = readdirSync(runs[0], { recursive: true }).map((file) => join(runs[0], file));
    const stored = files.filter((file) => statSync(file).isFile()).map((file) => readFileSync(file, 'latin1'));
    expect(logs + stored.join('')).not.toMatch(/p(@|%40)ss/);
    expect(webtrawl(['worker', '--queue', `redis://:wrong@127.0.0.1:${port}`]).stderr).toMatch(
      /WRONGPASS.*Check the password/,
    );
  });

  test('a run survives a Redis that forgets everything, a killed coordinator and a killed worker', async () => {
    const { port, queue, redis } = await server();
    const run = newRun();
    const args = [...demoArguments(run), '--queue', queue];
    const first = startWebtrawl(args);
    await first.said(/no worker is on redis:.*start one with: webtrawl worker/);
    await redis.kill();
    await first.said(/does not answer/);
    await startRedis('--port', port);
    const doomed = await startWorker(queue);
    await doomed.said(/load\/parse/);
    await first.kill();

    const second = startWebtrawl(args);
    await doomed.said(/trawl\//);
    await doomed.kill();
    await startWorker(queue);
    expect(await second.ended).toBe(0);
    expect(exportsOf(run)).toEqual(expected);
  });

  test('a worker of another version is named, and the wait ends', async () => {
    const { queue } = await server();
    const other = folderWith();
    for (const part of ['dist', 'proto', 'package.json'])
      cpSync(join(ROOT, part), join(other, part), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(other, 'node_modules'));
    writeFileSync(join(other, 'dist/build-id'), 'older');
    await startWorker(queue, { cli: join(other, 'dist/cli.js') });
    const coordinator = startWebtrawl(['load', DEMO, '--out', newRun(), '--queue', queue, '--queue-wait', '3']);
    expect(await coordinator.ended).toBe(1);
    expect(coordinator.stderr).toMatch(
      /error: gave up after 3 s: no worker can help: worker \S+ is version \S+\+older, not /,
    );
  });

  test('a worker that cannot see an input says so, and takes the task once it can', async () => {
    const { queue } = await server();
    const input = join(folderWith(), 'demo.warc.gz');
    cpSync(DEMO, input);
    const coordinator = startWebtrawl(['load', input, '--out', newRun(), '--queue', queue]);
    await coordinator.said(/no worker is on/);
    rmSync(input);
    const worker = await startWorker(queue);
    await Promise.all([
      worker.said(/cannot see \S+demo.warc.gz/),
      coordinator.said(/worker \S+ cannot see \S+demo.warc.gz/),
    ]);
    cpSync(DEMO, input);
    expect(await coordinator.ended).toBe(0);
  });

  test('a task that fails is named, with its cause and its worker', async () => {
    const { queue } = await server();
    await startWorker(queue);
    const cut = join(folderWith({ 'cut.warc.gz': readFileSync(DEMO).subarray(0, 90_001) }), 'cut.warc.gz');
    const coordinator = startWebtrawl(['load', cut, '--strict', '--out', newRun(), '--queue', queue]);
    expect(await coordinator.ended).toBe(1);
    expect(coordinator.stderr).toMatch(
      /^error: task load\/parse \(\S+cut.warc.gz\) failed: \S+cut.warc.gz, .*byte \d+.*\(worker \S+, attempt 1\)$/m,
    );
  });

  const withUser = async (...rules) => {
    const { port } = await server('--user', 'team', 'on', '>secret', '~*', '&*', ...rules);
    return `redis://team:secret@127.0.0.1:${port}`;
  };

  test('a user without INFO, as on managed servers, can work and coordinate', async () => {
    const queue = await withUser('+@all', '-@dangerous');
    const worker = await startWorker(queue);
    const coordinator = startWebtrawl(['load', DEMO, '--out', newRun(), '--queue', queue, '--queue-wait', '10']);
    expect([await coordinator.ended, coordinator.stderr]).toEqual([0, '']);
    expect(await worker.kill('SIGTERM')).toBe(0);
    expect(worker.stderr).not.toMatch(/INFO/i);
  });

  test.each(['-@scripting', '-@write', '-bzpopmin'])('a worker whose user has %s ends with the cause', async (rule) => {
    const worker = startWebtrawl(['worker', '--queue', await withUser('+@all', rule)]);
    expect(await worker.ended).toBe(1);
    expect(worker.stderr).toMatch(/^error: cannot use Redis at \S+ \(.+\)\. The queue needs .*\n$/m);
  });

  test.runIf(hasProgram('openssl', 'version'))('TLS works, and an unknown certificate is refused', async () => {
    const [key, certificate] = ['key.pem', 'certificate.pem'].map((name) => join(folderWith(), name));
    const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', certificate, ...subject],
      { stdio: 'ignore' },
    );
    const port = await freePort();
    await startRedis(
      '--port',
      0,
      '--tls-port',
      port,
      '--tls-cert-file',
      certificate,
      '--tls-key-file',
      key,
      '--tls-auth-clients',
      'no',
    );
    const queue = `rediss://127.0.0.1:${port}`;
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: certificate };
    await startWorker(queue, { env });
    expect(await startWebtrawl(['load', DEMO, '--out', newRun(), '--queue', queue], { env }).ended).toBe(0);
    expect(webtrawl(['worker', '--queue', queue]).stderr).toMatch(/cannot use Redis .*self.signed certificate/);
  });
});
