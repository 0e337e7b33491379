import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';

/** Debian keeps servers in sbin, which is not on an ordinary user's PATH. */
export const PATH = `${process.env.PATH}:/usr/sbin`;

/** A child process with its output kept. A missing program shows as its output and exit code. */
export function launch(command, args, options = {}) {
  const child = spawn(command, args, { ...options, env: { PATH, ...options.env } });
  const run = { child, stdout: '', stderr: '', code: undefined };
  child.stdout.setEncoding('utf8').on('data', (text) => (run.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (run.stderr += text));
  child.on('error', (error) => (run.stderr += String(error)));
  child.stdin.on('error', () => {}).end(options.input);
  run.ended = new Promise((resolve) => {
    child.on('close', (code, signal) => resolve(Object.assign(run, { code: code ?? signal })));
  });
  run.stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return run.ended;
  };
  return run;
}

export async function succeed(command, args, options) {
  const run = await launch(command, args, options).ended;
  if (run.code !== 0)
    throw new Error(`${command} ended with ${run.code}: ${run.stdout}${run.stderr}`);
  return run.stdout;
}

export async function until(what, condition, milliseconds = 60_000) {
  const deadline = Date.now() + milliseconds;
  for (;;) {
    const result = await condition();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await delay(20);
  }
}

export function whileRunning(run, what, condition) {
  return until(what, () => {
    if (run.code !== undefined) throw new Error(`Ended before ${what}: ${run.stdout}${run.stderr}`);
    return condition();
  });
}

export function listening(run, port) {
  return whileRunning(run, `port ${port} to open`, () => {
    const socket = connect(port, '127.0.0.1');
    return once(socket, 'connect').then(
      () => socket.destroy(),
      () => false,
    );
  });
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
