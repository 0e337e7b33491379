import { once } from 'node:events';
import { connect } from 'node:net';
import { basic, PASSWORD, times } from '../support/client.js';
import { startServer } from '../support/server.js';

const HEAD = `POST /users HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\n`;
const SIGNED = `${HEAD}Authorization: ${basic('admin', PASSWORD)}\r\n`;

let admin, url;
// With this little heap, a server that kept what it is sent here would die.
beforeAll(
  async () => ({ admin, url } = await startServer({ NODE_OPTIONS: '--max-old-space-size=128' })),
);
afterEach(() => admin.read('/me'));

/** Sends the start of a request, goes on as `more` says, and gives the status of the answer. */
async function statusAfter(start, more = () => {}) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  socket.write(start);
  const timer = setInterval(() => more(socket), 20);
  try {
    const [answer] = await once(socket, 'data');
    return Number(String(answer).split(' ')[1]);
  } finally {
    clearInterval(timer);
    socket.destroy();
  }
}

test('a body that is declared too large, or has no credentials, is refused before it is sent', async () => {
  expect(await statusAfter(`${SIGNED}Content-Length: 9000000000\r\n\r\n`)).toBe(413);
  expect(await statusAfter(`${HEAD}Content-Length: 9000000000\r\n\r\n`)).toBe(401);
});

test('endless bodies are refused while they are still coming', async () => {
  const chunk = `20000\r\n${' '.repeat(0x20000)}\r\n`;
  const endless = () =>
    statusAfter(`${SIGNED}Transfer-Encoding: chunked\r\n\r\n`, (socket) => socket.write(chunk));
  expect(await Promise.all(times(20, endless))).toEqual(times(20, () => 413));
});

test('oversized headers are refused', async () => {
  expect(await statusAfter(`${HEAD}X-Padding: ${'x'.repeat(70_000)}\r\n\r\n`)).toBe(431);
});

test.each([
  ['deeply nested arrays', '['.repeat(500_000) + ']'.repeat(500_000)],
  ['deeply nested objects', `${'{"role":'.repeat(100_000)}1${'}'.repeat(100_000)}`],
  ['half a million faulty entries', `{"roles":[${'0,'.repeat(500_000)}0]}`],
  ['a form with as many fields', new URLSearchParams(times(100_000, (n) => [`f${n}`, '']))],
])('%s are refused', async (_name, body) => {
  const responses = await Promise.all(times(10, () => admin.post('/users', body)));
  expect(responses.map(({ status }) => status)).toEqual(times(10, () => 400));
});

test('requests that trickle in are cut off, and hold no one up meanwhile', async () => {
  const slow = Promise.all([
    ...times(50, () =>
      statusAfter(`${SIGNED}Content-Length: 100000\r\n\r\n`, (socket) => socket.write(' ')),
    ),
    ...times(50, () => statusAfter(`${HEAD}X-Slow: `)),
  ]);
  expect(await admin.status('/auth/check')).toBe(200);
  expect(new Set(await slow)).toEqual(new Set([408]));
});
