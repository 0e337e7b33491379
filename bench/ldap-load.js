// A load generator for LDAP. It sends prepared bytes and only counts answers, to leave the cores to the servers.
import { once } from 'node:events';
import { connect } from 'node:net';
import { BindRequest, FilterParser, SearchRequest } from 'ldapts';
import { BerReader } from '../dist/libs/ldap/src/ber/reader.js';
import { Framer } from '../dist/libs/ldap/src/server/framer.js';

const CONNECTIONS = 16;
const SEARCH_ENTRY = 0x64;
const ENUMERATED = 0x0a;

export const bindRequest = (dn, password) =>
  new BindRequest({ messageId: 1, dn, password }).write();

export function searchRequest(baseDN, filter, attributes = ['*', 'memberOf']) {
  return new SearchRequest({
    messageId: 1,
    baseDN,
    scope: 'sub',
    filter: FilterParser.parseString(filter),
    attributes,
  }).write();
}

/** A function that sends a request, and resolves with its number of entries if it succeeds. */
async function open(port) {
  const socket = connect(port, '127.0.0.1').setNoDelay();
  await once(socket, 'connect');
  const framer = new Framer(Infinity);
  let waiting;
  socket.on('close', () => waiting?.reject(new Error(`Port ${port} closed the connection.`)));
  socket.on('data', (chunk) => {
    for (const message of framer.add(chunk)) {
      const reader = new BerReader(message).enter();
      reader.integer();
      const code =
        reader.nextTag === SEARCH_ENTRY
          ? undefined
          : reader.enter(reader.nextTag).integer(ENUMERATED);
      if (code === undefined) waiting.entries++;
      else if (code === 0) waiting.resolve(waiting.entries);
      else waiting.reject(new Error(`Port ${port} gave the result ${code}.`));
    }
  });
  const ask = (request) =>
    new Promise((resolve, reject) => {
      waiting = { resolve, reject, entries: 0 };
      socket.write(request);
    });
  return { socket, ask };
}

/** Each connection starts with `bind`. Every request must give this many entries, or else at least one. */
export function ldapLoad(port, bind, requests, entries) {
  let next = 0;
  return async ({ seconds }) => {
    const clients = await Promise.all(Array.from({ length: CONNECTIONS }, () => open(port)));
    for (const { ask } of clients) await ask(bind);
    const [start, first] = [performance.now(), next];
    await Promise.all(
      clients.map(async ({ ask, socket }) => {
        while (performance.now() - start < seconds * 1000) {
          const given = await ask(requests[next++ % requests.length]);
          if (entries === undefined ? given === 0 : given !== entries)
            throw new Error(`Port ${port} gave ${given} entries.`);
        }
        socket.destroy();
      }),
    );
    return { rate: (next - first) / ((performance.now() - start) / 1000) };
  };
}
