import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import * as fc from 'fast-check';
import { freePort, until } from '../../../../test/support/processes.js';
import { BerReader } from '../ber/reader.js';
import { element, integer, octetString } from '../ber/writer.js';
import { attributesOf } from '../model/entry.js';
import { Framer } from './framer.js';
import { LdapServer } from './ldap-server.js';
import { LIMITS } from './limits.js';

const message = (id, tag, ...parts) => element(0x30, integer(id) + element(tag, parts.join('')));
const bind = (id) =>
  message(id, 0x60, integer(3), octetString('uid=a'), octetString('secret', 0x80));
const PRESENT = octetString('cn', 0x87);
const search = (id, filter = PRESENT, { base = 'o=3', sizeLimit = 0, seconds = 0 } = {}) =>
  message(
    id,
    0x63,
    octetString(base),
    integer(2, 0x0a),
    integer(0, 0x0a),
    integer(sizeLimit),
    integer(seconds),
    element(0x01, '\0'),
    filter,
    element(0x30, ''),
  );

const servers = [];
const faults = [];
let produced = 0;
afterEach(() => servers.splice(0).forEach((server) => server.close()));

async function* entries(count) {
  for (let id = 1; id <= count; id++, produced++)
    yield [
      { dn: `cn=${id}`, attributes: attributesOf({ cn: 'x'.repeat(1000) }), position: [1, id] },
    ];
}

/** In front of a directory that has, below o=N, that many entries. */
async function start(limits = {}) {
  const server = new LdapServer(
    { baseDn: 'o=3', vendor: 'test', limits: { ...LIMITS, ...limits } },
    () => ({
      boundDn: '',
      async bind() {
        this.boundDn = 'uid=a';
      },
      reset() {
        this.boundDn = '';
      },
      async confirm() {},
      candidates: async ({ base }) => [entries(Number(base[0]?.[1]))],
      resultOf: (error) => (faults.push(error), { code: 'other' }),
      note() {},
    }),
  );
  servers.push(server);
  const port = await freePort();
  await server.listen(port, '127.0.0.1');
  return async () => {
    const socket = connect(port, '127.0.0.1').setNoDelay();
    const framer = new Framer(Infinity);
    /** As "id:code", and entries as "id". */
    const answers = [];
    socket.on('data', (chunk) => {
      for (const bytes of framer.add(chunk)) {
        const reader = new BerReader(bytes).enter();
        const id = reader.integer();
        answers.push(
          reader.nextTag === 0x64 ? `${id}` : `${id}:${reader.enter(reader.nextTag).integer(0x0a)}`,
        );
      }
    });
    const closed = once(socket, 'close').then(() => answers);
    await once(socket, 'connect');
    const send = (bytes) => socket.write(bytes, 'latin1');
    return {
      socket,
      send,
      closed,
      answers,
      last: (answer) => until(answer, () => answers.at(-1) === answer && answers),
    };
  };
}

test('requests are answered in turn, however they are cut into packets', async () => {
  const client = await (await start())();
  const bytes =
    bind(1) +
    search(2) +
    search(3, PRESENT, { sizeLimit: 1 }) +
    search(4, PRESENT, { sizeLimit: 3 });
  for (const piece of bytes.match(/.{1,7}/gs)) {
    client.send(piece);
    await delay(1);
  }
  expect((await client.last('4:0')).join(' ')).toBe('1:0 2 2 2 2:0 3 3:4 4 4 4 4:0');
  client.send(Array.from({ length: 5000 }, (_, n) => bind(n + 5)).join(''));
  expect(await client.last('5004:0')).toHaveLength(5011);
});

test('a filter past a limit is refused, and the connection goes on', async () => {
  const client = await (await start())();
  const nested = (depth) =>
    Array.from({ length: depth }).reduce((inner) => element(0xa2, inner), PRESENT);
  const wide = (parts) => element(0xa1, PRESENT.repeat(parts - 1));
  const filters = [nested(33), nested(20_000), wide(1001), nested(32), wide(1000)];
  client.send(filters.map((filter, n) => search(n + 1, filter, { base: 'o=0' })).join(''));
  expect(await client.last('5:0')).toEqual(['1:11', '2:11', '3:11', '4:0', '5:0']);
});

test.each([
  ['another protocol', 'GET / HTTP/1.1\r\n\r\n', {}, '0:2'],
  ['a length past the limit', '\x30\x83\x02\x00\x01', {}, '0:2'],
  ['a response', message(1, 0x61), {}, '0:2'],
  ['a message that stops halfway', bind(1).slice(0, 9), { messageMs: 50 }, '0:2'],
])('%s ends the connection with a notice', async (_what, bytes, limits, answers) => {
  const client = await (await start(limits))();
  client.send(bytes);
  expect((await client.closed).join(' ')).toBe(answers);
});

test('at the limit of connections an anonymous one gives way, else the new one', async () => {
  const open = await start({ connections: 2 });
  const bound = async () => {
    const client = await open();
    client.send(bind(1));
    await client.last('1:0');
    return client;
  };
  const [first, stranger] = [await bound(), await open()];
  await bound();
  expect([await stranger.closed, await (await open()).closed, first.answers]).toEqual([
    ['0:51'],
    ['0:51'],
    ['1:0'],
  ]);
});

test('a silent connection stays open until room is needed', async () => {
  const open = await start({ connections: 1, idleMs: 50 });
  const silent = await open();
  await delay(150);
  silent.send(bind(1));
  await silent.last('1:0');
  await delay(150);
  const next = await open();
  next.send(bind(1));
  await next.last('1:0');
  expect(await silent.closed).toEqual(['1:0', '0:51']);
});

test('a search waits for a client that does not read, and ends when it is abandoned or out of time', async () => {
  const client = await (await start())();
  client.socket.pause();
  produced = 0;
  client.send(search(1, PRESENT, { base: 'o=1e9' }));
  await until('the search to stand still', async () => {
    const before = produced;
    await delay(200);
    return produced > 0 && produced === before;
  });
  expect(produced).toBeLessThan(100_000);
  client.send(
    element(0x30, integer(2) + integer(1, 0x50)) +
      search(3, element(0xa2, PRESENT), { base: 'o=1e9', seconds: 1 }),
  );
  client.socket.resume();
  expect([...new Set(await client.last('3:3'))]).toEqual(['1', '3:3']);
});

test('damaged messages are answered or refused, and never fault the server', async () => {
  const open = await start({ messageMs: 1 });
  const pair = octetString('cn') + octetString('x');
  const substrings = element(
    0xa4,
    octetString('cn') +
      element(0x30, octetString('x', 0x80) + octetString('x', 0x81) + octetString('x', 0x82)),
  );
  const extensible = element(
    0xa9,
    octetString('2.5.13.5', 0x81) +
      octetString('cn', 0x82) +
      octetString('x', 0x83) +
      element(0x84, '\xff'),
  );
  const time = element(0xa5, octetString('createTimestamp') + octetString('20260131120000.5+0100'));
  const paging = element(
    0xa0,
    element(
      0x30,
      octetString('1.2.840.113556.1.4.319') +
        element(0x04, element(0x30, integer(1) + octetString('1.1.1'))),
    ),
  );
  const whole = [
    bind(1),
    search(1, element(0xa1, element(0xa2, element(0xa3, pair)) + substrings + extensible + time)),
    element(0x30, search(1).slice(2) + paging),
    message(1, 0x6e, octetString('o=1'), element(0x30, pair)),
    message(1, 0x77, octetString('1.3.6.1.4.1.4203.1.11.3', 0x80)),
  ];
  const edit = fc.tuple(
    fc.nat(),
    fc.constantFrom(1, 1, 1, 0, 2),
    fc.oneof(fc.nat(255), fc.constantFrom(0, 0x30, 0x80, 0x84, 0xff)),
  );
  const damaged = fc
    .tuple(fc.constantFrom(...whole), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([bytes, edits]) =>
      edits.reduce(
        (text, [at, removed, byte]) =>
          text.slice(0, at % text.length) +
          String.fromCharCode(byte) +
          text.slice((at % text.length) + removed),
        bytes,
      ),
    );
  await fc.assert(
    fc.asyncProperty(damaged, async (bytes) => {
      const client = await open();
      client.socket.end(bytes, 'latin1');
      await client.closed;
      expect(faults).toEqual([]);
    }),
    { numRuns: 1500 },
  );
  const client = await open();
  client.send(search(1));
  expect(await client.last('1:0')).toHaveLength(4);
});
