import { setTimeout as delay } from 'node:timers/promises';
import { succeed } from '../test/support/processes.js';
import { get, medians, shares } from './load.js';
import { betterAuth, proxies } from './peers/index.js';
import { atLeast, atMost, decimal, printTable, whole } from './report.js';
import { ADMIN, commandIn, during, duringWrites } from './rolebook.js';

const FLOOD_CONNECTIONS = 400;
/** The check must meet its target against Caddy in each of them. */
const RUNS = 3;

export async function besideProxies(name, { users, loads }, ceiling, options) {
  const { crowd: _crowd, ...checks } = loads.checks;
  const { caddy, nginx } = await proxies(users);
  const runs = [await medians({ ...checks, caddy, nginx, ceiling }, options)];
  while (runs.length < RUNS) runs.push(await medians({ ...checks, caddy }, options));
  const row = (how, peerName, peer, target) => {
    const own = runs.filter((results) => peer in results);
    const each = (cellOf) => own.map(cellOf).join('; ');
    return [
      how,
      each((results) => whole(results[how].rate)),
      peerName,
      each((results) => whole(results[peer].rate)),
      each((results) => atLeast(results[how].rate / results[peer].rate, target)),
    ];
  };
  printTable(
    `Checks beside the proxies' own: ${name}, ${whole(users)} users, requests a second in each run`,
    ['A check', 'Rolebook', 'Peer', "Peer's rate", 'Ratio'],
    [
      ...Object.keys(checks).map((how) => row(how, 'Caddy', 'caddy', name === 'SQLite' ? 1 : 0.45)),
      row('by Basic', 'nginx', 'nginx'),
      row('by Basic', 'a bare Nest route', 'ceiling'),
    ],
  );
}

export async function besideBetterAuth({ users, loads: { reads } }, options) {
  const peer = await betterAuth(users);
  await comparePairs(`Beside better-auth: SQLite, ${whole(users)} users`, 'better-auth', options, [
    ['a check', reads.check, peer.check],
    ['one user', reads['one user'], peer['one user'], 20],
    ['a page of 20', reads['page by id'], peer.page, 16],
    ['a search that finds one user', reads['search, one match'], peer.search, 15],
  ]);
}

export async function besideBaseline(name, { users, loads }, baseline, options) {
  await comparePairs(
    `Beside another build: ${name}, ${whole(users)} users`,
    'That build',
    options,
    [['checks from 20,000 callers, by token', loads.checks.crowd, baseline.loads.checks.crowd, 1]],
  );
}

/** Each pair is a name, Rolebook's load, the peer's load, and any target for their ratio. */
export async function comparePairs(title, peerName, options, pairs) {
  const both = pairs.flatMap(([name, ours, theirs]) => [
    [name, ours],
    [`peer ${name}`, theirs],
  ]);
  const results = await medians(Object.fromEntries(both), options);
  const rows = pairs.map(([name, , , target]) => {
    const [ours, theirs] = [results[name].rate, results[`peer ${name}`].rate];
    return [name, whole(ours), whole(theirs), atLeast(ours / theirs, target)];
  });
  printTable(`${title}, requests a second`, ['Request', 'Rolebook', peerName, 'Ratio'], rows);
}

export async function underPressure(name, { url, users, loads }, options) {
  const { check } = loads.reads;
  const beside = (path) => (run) => during(url, path, () => check(run));
  const flooded = async ({ seconds }) => {
    const flood = loads.flood({ seconds: seconds + 2, connections: FLOOD_CONNECTIONS });
    await delay(1000);
    const [result, { statuses }] = await Promise.all([check({ seconds }), flood]);
    while (!/hashes_waiting 0\n/.test(await get(`${url}/metrics`, ADMIN))) await delay(200);
    return { ...result, flood: statuses, target: 0.4 };
  };
  const results = await shares(
    check,
    {
      '20 writes a second': async (run) => ({
        ...(await duringWrites(url, users, () => check(run))),
        target: 0.7,
      }),
      'a search that scans': beside('/users?q=zz'),
      'a count': beside('/users?enabled=true&page=0'),
      'an export': beside('/users/export'),
      'a flood of wrong passwords': flooded,
    },
    options,
  );
  const rows = Object.entries(results).map(([work, { rate, share, target, p99, flood }]) => {
    const label = flood
      ? `${work} (${whole(flood[401] ?? 0)} refused, ${whole(flood[503] ?? 0)} shed)`
      : work;
    return [label, whole(rate), atLeast(share, target), decimal(p99)];
  });
  printTable(
    `Checks beside other work: ${name}, ${whole(users)} users`,
    ['Beside', 'Checks a second', 'Of the quiet rate', '99th percentile, ms'],
    rows,
  );
}

export async function startOfTheCommand() {
  const timed =
    (...args) =>
    async () => {
      const started = performance.now();
      await succeed(process.execPath, args);
      return { rate: 1000 / (performance.now() - started) };
    };
  const flags = ['--version', '--help'];
  const commands = Object.fromEntries(flags.map((flag) => [flag, timed(commandIn('.'), flag)]));
  const results = await medians({ bare: timed('-e', '0'), ...commands }, { rounds: 11 });
  printTable(
    'The start of the command',
    ['rolebook', 'ms', 'Of node -e 0'],
    flags.map((flag) => [
      flag,
      whole(1000 / results[flag].rate),
      atMost(results.bare.rate / results[flag].rate, 3),
    ]),
  );
}

export async function growth(name, small, large, options) {
  const requests = Object.keys(small.loads.reads);
  const alone = (server, request) => [
    `${server.users} ${request}`,
    (run) => server.loads.reads[request]({ ...run, connections: 1 }),
  ];
  const results = await medians(
    Object.fromEntries(
      requests.flatMap((request) => [alone(small, request), alone(large, request)]),
    ),
    options,
  );
  const rows = requests.map((request) => {
    const [before, after] = [small, large].map(
      ({ users }) => 1000 / results[`${users} ${request}`].rate,
    );
    const isSearch = request.startsWith('search');
    return [
      request,
      decimal(before),
      decimal(after),
      isSearch && name !== 'SQLite'
        ? decimal(after / before)
        : atMost(after / before, isSearch ? 3 : 1.5),
    ];
  });
  printTable(
    `Growth: ${name}, mean latency in ms on one connection`,
    ['Request', whole(small.users), whole(large.users), 'Ratio'],
    rows,
  );
}

export function resources(name, servers) {
  const rows = servers.map(({ users, importing, idleMegabytes, peakMegabytes }) => [
    whole(users),
    atMost(idleMegabytes, 135),
    atMost(peakMegabytes(), 230),
    decimal(importing.seconds),
    atMost(importing.seconds / servers[0].importing.seconds, 12),
    atMost(importing.megabytes, 400),
  ]);
  printTable(
    `Memory and import: ${name}`,
    [
      'Users',
      'Server idle, MB',
      'At its peak',
      'Import, s',
      'Of the smaller import',
      "Import's peak MB",
    ],
    rows,
  );
}
