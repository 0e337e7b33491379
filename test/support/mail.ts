import { SMTPServer } from 'smtp-server';
import { atEnd } from './cleanup.js';
import { until } from './processes.js';

/**
 * A real SMTP server on loopback, and the settings that send to it. Its `refuse` may be set to a
 * function that gives a reason to refuse a mail.
 */
export async function startMailServer(options = {}) {
  const mails = [];
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    async onData(stream, { envelope }, done) {
      const raw = Buffer.concat(await stream.toArray()).toString();
      const mail = { to: envelope.rcptTo.map(({ address }) => address), ...readMessage(raw) };
      const reason = mailbox.refuse?.(mail);
      if (!reason) mails.push(mail);
      done(reason ? new Error(reason) : null);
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
    refuse: undefined,
    to: (address) => mails.filter(({ to }) => to.includes(address)),
    /** Waits for an address's nth mail: `{ to, subject, text, link }`. */
    async receive(address, nth = 1) {
      await until(`mail ${nth} to ${address}`, () => mailbox.to(address).length >= nth, 15_000);
      return mailbox.to(address)[nth - 1];
    },
  };
  return mailbox;
}

function readMessage(raw) {
  const end = raw.indexOf('\r\n\r\n');
  const [head, body] = [raw.slice(0, end), raw.slice(end + 4)];
  const text = head.includes('quoted-printable')
    ? decodeURIComponent(body.replaceAll('=\r\n', '').replaceAll('%', '%25').replaceAll('=', '%'))
    : body;
  return {
    head,
    subject: /^Subject: (.*)/m.exec(head)[1],
    text,
    link: /^http\S+/m.exec(text)?.[0],
  };
}
