import { setTimeout as delay } from 'node:timers/promises';
import { get, medians } from './load.js';
import { betterAuth, proxies } from './peers/index.js';
import { atLeast, atMost, decimal, printTable, whole } from './report.js';
import { ADMIN, during } from './rolebook.js';

const FLOOD_CONNECTIONS = 400;

export async function besidePeers(rolebook, ceiling, options) {
  const { reads } = rolebook.loads;
  const peer = await betterAuth(rolebook.users);
  const pairs = [
    ['a check', reads.check, peer.check],
    ['one user', reads['one user'], peer['one user'], 10],
    ['a page of 20', reads['page by id'], peer.page, 8],
    ['a search that finds one user', reads['search, one match'], peer.search, 15],
  ];
  const both = pairs.flatMap(([name, ours, theirs]) => [
    [name, ours],
    [`peer ${name}`, theirs],
  ]);
  const results = await medians(
    { ceiling, ...(await proxies(rolebook.users)), ...Object.fromEntries(both) },
    options,
  );
  const row = (name, peerName, { rate }, target) => {
    const ratio = results[name].rate / rate;
    return [
      name,
      whole(results[name].rate),
      peerName,
      whole(rate),
      target ? atLeast(ratio, target) : decimal(ratio),
    ];
  };
  printTable(
    `Beside its peers: SQLite, ${whole(rolebook.users)} users, requests a second`,
    ['Request', 'Rolebook', 'Peer', "Peer's rate", 'Ratio'],
    [
      row('a check', 'the ceiling', results.ceiling, 0.45),
      row('a check', 'Caddy', results.caddy),
      row('a check', 'nginx', results.nginx),
      ...pairs.map(([name, , , target]) =>
        row(name, 'better-auth', results[`peer ${name}`], target),
      ),
    ],
  );
}

export async function underPressure(name, { url, users, loads }, ceiling, options) {
  const { check } = loads.reads;
  const beside = (path) => (run) => during(url, path, () => check(run));
  const flooded = async ({ seconds }) => {
    const flood = loads.flood({ seconds: seconds + 2, connections: FLOOD_CONNECTIONS });
    await delay(1000);
    const [result, { statuses }] = await Promise.all([check({ seconds }), flood]);
    while (!/hashes_waiting 0\n/.test(await get(`${url}/metrics`, ADMIN))) await delay(200);
    return { ...result, flood: statuses };
  };
  const { ceiling: bare, ...results } = await medians(
    {
      ceiling,
      nothing: check,
      'a search that scans': beside('/users?q=zz'),
      'a count': beside('/users?enabled=true&page=0'),
      'an export': beside('/users/export'),
      'a flood of wrong passwords': flooded,
    },
    options,
  );
  const rows = Object.entries(results).map(([work, { rate, p99, flood }]) => {
    const share = rate / results.nothing.rate;
    const label = flood
      ? `${work} (${whole(flood[401] ?? 0)} refused, ${whole(flood[503] ?? 0)} shed)`
      : work;
    return [label, whole(rate), flood ? atLeast(share, 0.4) : decimal(share), decimal(p99)];
  });
  printTable(
    `Checks beside other work: ${name}, ${whole(users)} users`,
    ['Beside', 'Checks a second', 'Of the quiet rate', '99th percentile, ms'],
    rows,
  );
  console.log(
    `\nThe quiet rate against the ceiling: ${atLeast(results.nothing.rate / bare.rate, name === 'SQLite' ? 0.45 : 0.18)}.`,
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
  const rows = servers.map(({ users, importing, peakMegabytes }) => [
    whole(users),
    atMost(peakMegabytes(), 250),
    decimal(importing.seconds),
    atMost(importing.seconds / servers[0].importing.seconds, 12),
    atMost(importing.megabytes, 400),
  ]);
  printTable(
    `Memory and import: ${name}`,
    ['Users', "Server's peak MB", 'Import, s', 'Of the smaller import', "Import's peak MB"],
    rows,
  );
}
