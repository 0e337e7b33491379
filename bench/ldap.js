import { hash } from '@node-rs/argon2';
import { freePort, launch } from '../test/support/processes.js';
import { CONTAINERS, startSlapd, toLdif } from '../test/support/slapd.js';
import { basic, PASSWORD, PERMISSION, person, RETURNING, roles, spread } from './dataset.js';
import { bindRequest, ldapLoad, searchRequest } from './ldap-load.js';
import { get, loadOf, medians, shares } from './load.js';
import { atLeast, decimal, printTable, whole } from './report.js';
import { startRolebook } from './rolebook.js';
import { atEnd, folder } from './workspace.js';

const BASE = 'dc=example,dc=com';
const PEOPLE = `ou=people,${BASE}`;
const dnOf = (username) => `uid=${username},${PEOPLE}`;

/** The same people, with the same attributes and Argon2 of the same cost. */
async function seededSlapd(users) {
  const included = new Map(roles().map(({ name, includes }) => [name, includes]));
  const inEffect = (name) => [name, ...included.get(name).flatMap(inEffect)];
  const userPassword = `{ARGON2}${await hash(PASSWORD)}`;
  const entryOf = ({ username, email, firstName, lastName, roles: held }) => ({
    dn: dnOf(username),
    objectClass: ['top', 'person', 'organizationalPerson', 'inetOrgPerson'],
    uid: username,
    cn: `${firstName} ${lastName}`,
    displayName: `${firstName} ${lastName}`,
    sn: lastName,
    givenName: firstName,
    mail: email,
    memberOf: held.flatMap(inEffect).map((name) => `cn=${name},ou=groups,${BASE}`),
    userPassword,
  });
  const people = [
    ...Array.from({ length: users }, (_, n) => person(n)),
    { ...person(0), username: 'admin' },
  ];
  const { run, port } = await startSlapd(folder, toLdif([...CONTAINERS, ...people.map(entryOf)]), {
    global: 'moduleload argon2',
    database:
      'index objectClass,uid eq\naccess to attrs=userPassword by * auth\naccess to * by users read by * auth',
  });
  atEnd(() => run.stop());
  return port;
}

/** Reads every entry in pages, and counts them. */
async function readEverything(port) {
  const search = `ldapsearch -xLLL -H ldap://127.0.0.1:${port} -D ${dnOf('admin')} -w '${PASSWORD}' -b ${BASE} -E pr=500/noprompt`;
  const { code, stdout, stderr } = await launch('bash', [
    '-c',
    `set -o pipefail; ${search} | grep -c '^dn: uid='`,
  ]).ended;
  if (code !== 0) throw new Error(`The paged read failed: ${stderr}`);
  return Number(stdout);
}

/** Clients that also serve other directories add alternatives which no entry here can meet. */
async function withAlternatives(name, port, bind, usernames, options) {
  const searches = [
    ['A user', (uid) => `(uid=${uid})`, (uid) => `(sAMAccountName=${uid})`],
    [
      "A user's groups",
      (uid) => `(member=${dnOf(uid)})`,
      (uid) => `(uniqueMember=${dnOf(uid)})(memberUid=${uid})`,
    ],
  ];
  const loadFor = (filterOf) =>
    ldapLoad(
      port,
      bind,
      usernames.map((uid) => searchRequest(BASE, filterOf(uid), ['cn'])),
    );
  const rows = [];
  for (const [what, plainOf, othersOf] of searches) {
    const loads = {
      plain: loadFor(plainOf),
      mixed: loadFor((uid) => `(|${plainOf(uid)}${othersOf(uid)})`),
    };
    const { plain, mixed } = await medians(loads, options);
    rows.push([what, whole(plain.rate), whole(mixed.rate), atLeast(mixed.rate / plain.rate, 0.34)]);
  }
  printTable(
    `LDAP filters with alternatives that cannot match: ${name}, searches a second`,
    ['Search', 'Plain', 'With them', 'Ratio'],
    rows,
  );
}

/** On a second instance, so that the first one's memory is that of a server without LDAP. */
export async function besideSlapd(name, { databaseUrl, users }, options) {
  const port = await freePort();
  const { url, megabytes } = await startRolebook(databaseUrl, { LDAP_PORT: String(port) });
  const returning = spread(RETURNING, users).map((n) => person(n).username);
  const path = `/auth/check?permission=${PERMISSION}`;
  for (const username of returning) await get(url + path, basic(username));

  const asAdmin = bindRequest(dnOf('admin'), PASSWORD);
  const pairs = [
    [
      'a search by uid',
      spread(20_000, users).map((n) => searchRequest(PEOPLE, `(uid=${person(n).username})`)),
      1,
      0.5,
    ],
    ['a repeated bind', returning.map((username) => bindRequest(dnOf(username), PASSWORD)), 0, 10],
  ];
  const ports = [port, await seededSlapd(users)];
  const results = await medians(
    Object.fromEntries(
      pairs.flatMap(([what, requests, entries]) =>
        ports.map((at, n) => [`${n} ${what}`, ldapLoad(at, asAdmin, requests, entries)]),
      ),
    ),
    options,
  );
  printTable(
    `LDAP beside slapd: ${name}, ${whole(users)} users, requests a second`,
    ['Request', 'Rolebook', 'slapd', 'Ratio'],
    pairs.map(([what, , , target]) => {
      const [ours, theirs] = ports.map((_, n) => results[`${n} ${what}`].rate);
      return [
        what,
        whole(ours),
        whole(theirs),
        name === 'SQLite' ? atLeast(ours / theirs, target) : decimal(ours / theirs),
      ];
    }),
  );

  await withAlternatives(name, port, asAdmin, returning, options);

  const check = loadOf(
    url,
    returning.map((username) => [path, basic(username)]),
  );
  await check({ seconds: 1 });
  const peakBefore = megabytes('VmHWM');
  const reading = async (run) => {
    const [result, count] = await Promise.all([check(run), readEverything(port)]);
    if (count <= users) throw new Error(`The paged read gave ${count} users.`);
    return result;
  };
  const { read } = await shares(check, { read: reading }, { ...options, rounds: 1 });
  printTable(
    `Beside a paged read of every entry: ${name}`,
    ['Checks a second', 'Of the quiet rate', '99th percentile, ms', 'Peak MB before', 'After'],
    [
      [
        whole(read.rate),
        decimal(read.share),
        decimal(read.p99),
        whole(peakBefore),
        whole(megabytes('VmHWM')),
      ],
    ],
  );
}
