import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { Cluster } from '../../src/operations/embedded-postgres/cluster.js';
import { FileLock } from '../../src/operations/embedded-postgres/file-lock.js';
import { Installation } from '../../src/operations/embedded-postgres/installation.js';
import { findProcess } from '../../src/operations/embedded-postgres/processes.js';
import { describeWithNamespaces, launchInContainer, outcomeOf } from '../support/namespaces.js';
import { atEnd, launch, runCommand, scratchFolder, startServer, untilServing } from '../support/process.js';
import { connect, query } from '../support/store.js';
import { until } from '../support/wait.js';

// Too long for the path of a Unix socket.
const env = { DATA_DIR: path.join(scratchFolder(), 'shop'.repeat(30)), RUN_JOBS: 'false' };
const inFolder = (name) => path.join(env.DATA_DIR, name);
const cluster = new Cluster(env.DATA_DIR);
const names = [];
const readPidFile = () => readFileSync(inFolder('postgres/postmaster.pid'), 'utf8');
const isHealthy = async (server) => (await server.send('GET', '/health')).status === 200;

/** Stores one more product, and checks that none of the earlier ones is lost. */
async function expectWhole(server) {
  names.push((await server.product({ name: `Product ${names.length}` })).name);
  expect((await server.all('/api/products')).map(({ name }) => name).sort()).toEqual([...names].sort());
}

async function untilWorking(worker) {
  await until(() => worker.hasEnded || worker.output.includes('working on'), 60_000);
  expect(worker.output).toContain('working on');
  return worker;
}

/** The servers here run no jobs, so only a worker can complete an import. */
async function expectWorkerAtWork(server) {
  const csv = 'sku,name,price\nA,A,1\n';
  const { id } = await server.must(202, 'POST', '/api/products/import?dryRun=true', csv, { prefer: 'respond-async' });
  await until(async () => (await server.get(`/api/imports/${id}`)).status === 'completed');
}

describe('a worker', () => {
  let worker, server;
  afterAll(() => Promise.all([worker?.stop(), server?.process.stop()]));

  test('may start before the server', async () => {
    worker = await untilWorking(launch(['worker'], env));
    server = await startServer(env);
    await expectWhole(server);
    await expectWorkerAtWork(server);
  });

  test('goes on when the server is restarted', async () => {
    expect(await server.process.stop()).toBe(0);
    server = await startServer(env);
    await expectWorkerAtWork(server);
  });

  test('goes on when PostgreSQL crashes, even if its port is then taken', async () => {
    const { pid, port } = await cluster.findServer();
    const processes = [worker.pid, server.process.pid];
    for (const each of processes) process.kill(each, 'SIGSTOP');
    process.kill(pid, 'SIGKILL');
    const intruder = createServer((socket) => socket.destroy()).on('error', () => undefined);
    atEnd(() => intruder.close());
    await until(() => process.platform !== 'linux' || intruder.listening || !intruder.listen(port, '127.0.0.1'));
    for (const each of processes) process.kill(each, 'SIGCONT');
    await until(async () => ![pid, undefined].includes((await cluster.findServer())?.pid) && isHealthy(server));
    await expectWorkerAtWork(server);
  });

  test('leaves PostgreSQL to the server, and the last to end stops it', async () => {
    expect(await worker.stop()).toBe(0);
    await expectWhole(server);
    expect(await server.process.stop()).toBe(0);
    expect(existsSync(inFolder('postgres/postmaster.pid'))).toBe(false);
  });
});

test('a command outlasts the stop of one server and the start of the next', async () => {
  let server = await startServer(env);
  const url = await cluster.urlAt((await cluster.findServer()).port);
  const blocker = await connect(url);
  await blocker.query('BEGIN; LOCK TABLE api_keys IN SHARE MODE');
  const key = launch(['key'], env);
  await until(async () => (await query(url, `SELECT FROM pg_locks WHERE NOT granted`)).length > 0);
  // Paused, so that it does not give up on the lock however slow the restart is.
  process.kill(key.pid, 'SIGSTOP');
  try {
    await blocker.end();
    expect(await server.process.stop()).toBe(0);
    server = await startServer(env);
  } finally {
    process.kill(key.pid, 'SIGCONT');
  }
  expect(await outcomeOf(key)).toMatchObject({ code: 0 });
  await expectWhole(server.as(key.stdout.trim()));
  await server.process.stop();
});

describeWithNamespaces('in several containers', () => {
  test('a second server is refused, and a command shares the database', async () => {
    const server = await startServer(env);
    const before = readPidFile();
    expect(await outcomeOf(launchInContainer([], env, { ownNetwork: true }))).toMatchObject({
      code: 1,
      output: expect.stringContaining('is in use by another InvenTrack'),
    });
    const key = await outcomeOf(launchInContainer(['key'], env, { ownNetwork: true }));
    expect([key.code, readPidFile()]).toEqual([0, before]);
    await expectWhole(server.as(key.stdout.trim()));
    await server.process.stop();
  });

  test('a killed container comes up again, and a worker in another follows', async () => {
    let server = await untilServing(launchInContainer([], env));
    const worker = await untilWorking(launchInContainer(['worker'], env, { ownNetwork: true }));
    await expectWhole(server);
    await server.process.stop('SIGKILL');
    await worker.stop('SIGKILL');
    const nextWorker = await untilWorking(launchInContainer(['worker'], env, { ownNetwork: true }));
    server = await untilServing(launchInContainer([], env));
    await expectWhole(server);
    await expectWorkerAtWork(server);

    // PostgreSQL dies with the worker's container, and the server's starts it again.
    const before = readPidFile();
    await nextWorker.stop();
    await until(async () => (await isHealthy(server)) && readPidFile() !== before);
    await expectWhole(server);
    await server.process.stop();
  });

  test('a PostgreSQL that outlived its server elsewhere is stopped before another starts', async () => {
    const killed = await startServer(env);
    await expectWhole(killed);
    const { pid } = await cluster.findServer();
    await killed.process.stop('SIGKILL');
    const server = await untilServing(launchInContainer([], env));
    expect(await findProcess(pid)).toBeUndefined();
    await expectWhole(server);
    await server.process.stop();
  });

  test('nothing starts while one process of a killed PostgreSQL lives on', async () => {
    const killed = await startServer(env);
    const { pid, port } = await cluster.findServer();
    const connection = await connect(await cluster.urlAt(port));
    const backend = (await connection.query('SELECT pg_backend_pid() AS pid')).rows[0].pid;
    const before = readPidFile();
    process.kill(backend, 'SIGSTOP');
    await killed.process.stop('SIGKILL');
    process.kill(pid, 'SIGKILL');
    const run = launchInContainer([], env);
    try {
      // From here on, it is only the paused process that holds the start up.
      await until(async () => !(await new FileLock(inFolder('control.lock')).isFreeFor('shared')));
      await expect(until(() => readPidFile() !== before, 2_000)).rejects.toThrow('Still not true');
    } finally {
      process.kill(backend, 'SIGKILL');
    }
    await expectWhole(await untilServing(run));
    await run.stop();
  });
});

describeWithNamespaces('beside release 1.0.0, which takes no kernel lock', () => {
  const lockFile = inFolder('inventrack.lock');
  let postgres;
  afterEach(async () => {
    postgres?.kill('SIGINT');
    await until(async () => !(await cluster.findServer()));
  });

  /** Runs PostgreSQL and writes the lock as that release does. This process stands for a live holder. */
  async function startOlderRelease({ isAlive }) {
    const { uid, gid } = statSync(cluster.folder);
    const installation = await Installation.find(env.DATA_DIR);
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    const options = ['-D', '/proc/self/cwd', `--port=${probe.address().port}`, '--unix_socket_directories='];
    await once(probe.close(), 'close');
    const program = await installation.programForAccount('postgres');
    postgres = spawn(program, options, { uid, gid, cwd: cluster.folder, stdio: 'ignore' });
    await until(async () => (await cluster.findServer())?.isReady);
    writeFileSync(lockFile, `${process.pid} ${isAlive ? (await findProcess(process.pid)).startedAt : 1}`);
  }

  async function expectTakeOver(run) {
    await expectWhole(await untilServing(run));
    expect(await run.stop()).toBe(0);
  }

  test('while it serves, only a command in its own container gets in', async () => {
    await startOlderRelease({ isAlive: true });
    const before = readPidFile();
    const refusals = await Promise.all([runCommand([], env), outcomeOf(launchInContainer(['key'], env))]);
    expect(refusals).toMatchObject([
      { code: 1, output: expect.stringContaining('is in use by another InvenTrack') },
      { code: 1, output: expect.stringContaining('may be running in another container') },
    ]);
    expect(await runCommand(['key'], env)).toMatchObject({ code: 1, output: expect.stringContaining('older release') });
    const backup = await runCommand(['backup', path.join(scratchFolder(), 'beside')], env);
    expect([backup.code, readPidFile()]).toEqual([0, before]);
  });

  test('its PostgreSQL is taken over once it has been killed', async () => {
    await startOlderRelease({ isAlive: false });
    await expectTakeOver(launch([], env));
  });

  test('killed with its PostgreSQL, it is taken over where that can be proved', async () => {
    await startOlderRelease({ isAlive: false });
    postgres.kill('SIGKILL');
    await expectTakeOver(launch([], env));
  });

  test('where it cannot, the advice works', async () => {
    await startOlderRelease({ isAlive: false });
    postgres.kill('SIGKILL');
    const { output } = await outcomeOf(launchInContainer([], env));
    rmSync(/delete (\S+) and try again/.exec(output)[1]);
    await expectTakeOver(launch([], env));
  });

  test('it cannot remove the lock of a running server, and finds none after a stop', async () => {
    const server = await startServer(env);
    expect(() => rmSync(lockFile, { force: true })).toThrow('EISDIR');
    await server.process.stop();
    expect(existsSync(lockFile)).toBe(false);
  });
});
