// Loaded into every process that server.ts starts. It lets the process connect to the database and
// the mail server of its settings, and to the URLs in OUTBOUND_ALLOWED, which a spec will have an admin
// register. It blocks any other attempt, and adds that to OUTBOUND_LOG.
import { Socket as UdpSocket } from 'node:dgram';
import { appendFileSync, readFileSync } from 'node:fs';
import { Socket } from 'node:net';

const DEFAULT_PORTS = { 'mysql:': 3306, 'smtp:': 587, 'smtps:': 465 };

function addressOf(host, port) {
  const bare = host.replace(/^\[|\]$/g, '');
  return `${['127.0.0.1', '::1'].includes(bare) ? 'localhost' : bare}:${port}`;
}

function isConfigured(address) {
  const settings = ['DATABASE_URL', 'SMTP_URL'].map((name) => {
    const file = process.env[`${name}_FILE`];
    return file ? readFileSync(file, 'utf8') : process.env[name];
  });
  return [...settings, ...(process.env.OUTBOUND_ALLOWED?.split(' ') ?? [])].some((text) => {
    if (!URL.canParse(text)) return false;
    const { hostname, port, protocol } = new URL(text);
    return address === addressOf(hostname, port || DEFAULT_PORTS[protocol]);
  });
}

function block(address) {
  appendFileSync(process.env.OUTBOUND_LOG, `${address}\n`);
  return new Error(`No setting names ${address}.`);
}

/** The address in any of the forms of `connect`'s arguments. Node itself passes them as one array. */
function targetOf(args) {
  const [first, second] = args.flat();
  if (typeof first === 'object')
    return first.path ?? addressOf(first.host ?? 'localhost', first.port);
  if (Number.isNaN(Number(first))) return first;
  return addressOf(typeof second === 'string' ? second : 'localhost', first);
}

// Every TCP client ends here: fetch, http, tls and the drivers.
const { connect } = Socket.prototype;
Socket.prototype.connect = function (...args) {
  const address = targetOf(args);
  if (isConfigured(address)) return connect.apply(this, args);
  this.connecting = true;
  setImmediate((error) => this.destroy(error), block(address));
  return this;
};

UdpSocket.prototype.send = () => {
  throw block('a UDP address');
};
