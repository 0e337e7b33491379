import { randomInt, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { succeed } from '../test/support/processes.js';
import { folder } from './workspace.js';

/** For the scripts that end by themselves. One that takes longer fails. */
export const LIMIT_SECONDS = 60;
const CACHED_MS = 1200;

/** A set of requests for a server on loopback, each a `[path, headers]`, and for a POST its body. */
export function loadOf(url, requests, expected = [200]) {
  const file = fileOf(requests);
  return (run) => wrk('requests', url, [file, randomInt(requests.length)], run, expected);
}

/** Sends each request once. It waits first until no answer from an earlier pass can be cached. */
export function onePassOf(url, requests) {
  const file = fileOf(requests);
  return async () => {
    await delay(CACHED_MS);
    return wrk('one-pass', url, [file, 0], { seconds: LIMIT_SECONDS });
  };
}

function fileOf(requests) {
  const file = join(folder, `${randomUUID()}.tsv`);
  const lines = requests.map(([path, headers = {}, ...body]) =>
    [path, ...Object.entries(headers).flat(), ...body].join('\t'),
  );
  writeFileSync(file, lines.join('\n'));
  return file;
}

/** Runs one of the Lua scripts in this folder. */
export async function wrk(script, url, args, { seconds, connections = 16 }, expected = [200]) {
  const options = ['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout=30s'];
  const output = await succeed('wrk', [...options, `-sbench/${script}.lua`, url, '--', ...args]);
  const result = JSON.parse(output.trim().split('\n').at(-1));
  const statuses = Object.keys(result.statuses).map(Number);
  if (
    result.errors > 0 ||
    statuses.length === 0 ||
    statuses.some((status) => !expected.includes(status))
  ) {
    throw new Error(`Unexpected answers from ${url} to ${script}.lua: ${JSON.stringify(result)}`);
  }
  return result;
}

const median = (results, of) =>
  results.toSorted((a, b) => of(a) - of(b))[Math.floor(results.length / 2)];

/** Runs each measurement once to warm up, then in turns, so that a slow minute affects them all. */
async function inTurns(measurements, { rounds, seconds, warmsUp = true }) {
  const runs = Object.fromEntries(Object.keys(measurements).map((name) => [name, []]));
  for (let round = warmsUp ? 0 : 1; round <= rounds; round++) {
    process.stderr.write(round === 0 ? '  warming up\n' : `  round ${round} of ${rounds}\n`);
    for (const [name, measure] of Object.entries(measurements)) {
      const result = await measure({ seconds: round === 0 ? Math.min(seconds, 2) : seconds });
      if (round > 0) runs[name].push(result);
    }
  }
  return runs;
}

const mapValues = (object, map) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, map(value)]));

export async function medians(measurements, options) {
  return mapValues(await inTurns(measurements, options), (results) =>
    median(results, ({ rate }) => rate),
  );
}

/**
 * Each rate as a share of the faster of the quiet runs just before and after it. Against a median
 * of quiet runs from other moments, a host that changes its speed gives shares above 1.
 */
export async function shares(quiet, measurements, options) {
  let before = await quiet({ seconds: 1 });
  const between = (measure) => async (run) => {
    const result = await measure(run);
    const after = await quiet({ seconds: 1 });
    const share = result.rate / Math.max(before.rate, after.rate);
    before = after;
    return { ...result, share };
  };
  const runs = await inTurns(mapValues(measurements, between), options);
  return mapValues(runs, (results) => median(results, ({ share }) => share));
}

export function get(url, headers) {
  return send('GET', url, headers);
}

/** Any body is sent as JSON. */
export async function send(method, url, headers, body) {
  const request = body
    ? { headers: { ...headers, 'content-type': 'application/json' }, body: JSON.stringify(body) }
    : { headers };
  const response = await fetch(url, { method, ...request });
  const text = await response.text();
  if (!response.ok) throw new Error(`${url} gave ${response.status}: ${text}`);
  return response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text;
}

/** Calls `step` over and over, each time after the last has ended. */
export function oneByOne(step) {
  let count = 0;
  return async ({ seconds }) => {
    const [start, first] = [performance.now(), count];
    while (performance.now() - start < seconds * 1000) await step(count++);
    return { rate: (count - first) / ((performance.now() - start) / 1000) };
  };
}
