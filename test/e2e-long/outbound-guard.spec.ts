import { cleanUp } from '../support/cleanup.js';
import { startListener } from '../support/listener.js';
import { until } from '../support/processes.js';
import { rolebook } from '../support/server.js';

/** Runs a script in place of Rolebook, started as every server of the tests is. */
const run = (script, env) => rolebook([], env, { program: [process.execPath, '-e', script] }).ended;

const connectTo = (port) => `require('net').connect(${port}, '127.0.0.1').on('error', () => {})`;

// `cleanUp` is what runs after each spec file, so its error is that file's failure.
test.each([
  ['fetch', (port) => `fetch('http://127.0.0.1:${port}').catch(() => {})`],
  ['https', (port) => `require('https').get('https://127.0.0.1:${port}').on('error', () => {})`],
  ['a socket', (port) => `new net.Socket().on('error', () => {}).connect(${port}, '127.0.0.1')`],
  [
    'a worker thread',
    (port) =>
      `new worker_threads.Worker(new URL("data:text/javascript,fetch('http://127.0.0.1:${port}').catch(() => {})"))`,
  ],
])(
  'a connection by %s is blocked and fails the spec, though its error is caught',
  async (_name, script) => {
    const listener = await startListener();
    const { code } = await run(script(listener.port));
    await expect(cleanUp()).rejects.toThrow(`what no setting names: localhost:${listener.port}`);
    expect({ code, connections: listener.connections }).toEqual({ code: 0, connections: 0 });
  },
);

test('so is a datagram', async () => {
  await run(`const socket = dgram.createSocket('udp4').unref();
    socket.bind(0, '127.0.0.1', () => socket.send('', socket.address().port, '127.0.0.1'))`);
  await expect(cleanUp()).rejects.toThrow('a UDP address');
});

test('a setting opens its own port and no other, beside the NODE_OPTIONS of the spec', async () => {
  const [mail, other] = [await startListener(), await startListener()];
  const { stdout } = await run(
    `${connectTo(mail.port)}; ${connectTo(other.port)}; console.log(process.title)`,
    { SMTP_URL: `smtp://127.0.0.1:${mail.port}`, NODE_OPTIONS: '--title=titled' },
  );
  await until('the connection', () => mail.connections === 1);
  await expect(cleanUp()).rejects.toThrow(new RegExp(`names: localhost:${other.port}$`));
  expect({ stdout, other: other.connections }).toEqual({ stdout: 'titled\n', other: 0 });
});
