import { SMTPServer } from 'smtp-server';
import { atEnd } from './cleanup.js';
import { until } from './processes.js';

/**
 * A real SMTP server on loopback, and the settings that send to it. Its `refuse` may be set to a
 * function that gives a reason to refuse a mail, such as "554 Spam"; with no code it is a 450.
 * `refuseLogin`, `refuseSender` and `refuseRecipient` do the same for the earlier steps.
 */
export async function startMailServer(options = {}) {
  const mails = [];
  const server = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth({ username }, _session, done) {
      mailbox.logins++;
      done(refusal(mailbox.refuseLogin?.()), { user: username });
    },
    onMailFrom: (_from, { transaction }, done) =>
      done(refusal(mailbox.refuseSender?.(transaction))),
    onRcptTo: ({ address }, _session, done) => done(refusal(mailbox.refuseRecipient?.(address))),
    async onData(stream, { envelope, hostNameAppearsAs: greeting }, done) {
      // A server that is stopped in the middle of a mail hangs up.
      const chunks = await stream.toArray().catch(() => undefined);
      if (!chunks) return done(new Error('The mail was cut off.'));
      const raw = Buffer.concat(chunks).toString();
      const to = envelope.rcptTo.map(({ address }) => address);
      const mail = { to, greeting, ...readMessage(raw) };
      const error = refusal(mailbox.refuse?.(mail));
      if (!error) mails.push(mail);
      done(error);
    },
    ...options,
  });
  // Clients that hang up are part of the tests.
  server.on('error', () => undefined);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  atEnd(() => new Promise((resolve) => server.close(resolve)));
  const { port } = server.server.address();
  const mailbox = {
    port,
    settings: {
      SMTP_URL: `smtp://127.0.0.1:${port}`,
      MAIL_FROM: 'Rolebook <rolebook@example.com>',
    },
    acceptAll() {
      mailbox.refuse =
        mailbox.refuseLogin =
        mailbox.refuseSender =
        mailbox.refuseRecipient =
          undefined;
    },
    logins: 0,
    /** Those that it accepted, in order. */
    mails,
    hangUp: () => server.connections.forEach((connection) => connection.close()),
    to: (address) => mails.filter(({ to }) => to.includes(address)),
    /** Waits for an address's nth mail: `{ to, greeting, subject, text, link }`. */
    async receive(address, nth = 1) {
      await until(`mail ${nth} to ${address}`, () => mailbox.to(address).length >= nth, 15_000);
      return mailbox.to(address)[nth - 1];
    },
  };
  return mailbox;
}

function refusal(reason) {
  if (!reason) return null;
  const [, code = 450, text] = /^(?:(\d{3}) )?(.*)/.exec(reason);
  return Object.assign(new Error(text), { responseCode: Number(code) });
}

function decoded(text, encoding) {
  if (encoding === 'base64') return Buffer.from(text, 'base64').toString();
  if (encoding !== 'quoted-printable') return text;
  return decodeURIComponent(
    text.replaceAll('=\r\n', '').replaceAll('%', '%25').replaceAll('=', '%'),
  );
}

/** By RFC 2047. */
function decodedHeader(value) {
  return value
    .replaceAll('\r\n', '')
    .replace(/=\?UTF-8\?([BQ])\?(.*?)\?=(?: (?==\?))?/g, (_word, kind, text) =>
      kind === 'B'
        ? decoded(text, 'base64')
        : decoded(text.replaceAll('_', ' '), 'quoted-printable'),
    );
}

function readMessage(raw) {
  const end = raw.indexOf('\r\n\r\n');
  const [head, body] = [raw.slice(0, end), raw.slice(end + 4)];
  const text = decoded(body, /^Content-Transfer-Encoding: (.*)/im.exec(head)?.[1]);
  return {
    head,
    subject: decodedHeader(/^Subject: (.*(?:\r\n .*)*)/m.exec(head)[1]),
    text,
    link: /^http\S+/m.exec(text)?.[0],
  };
}
