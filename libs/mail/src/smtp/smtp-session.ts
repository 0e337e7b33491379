import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import type { MailSettings } from '@rolebook/settings';
import type SMTPConnection from 'nodemailer/lib/smtp-connection';

type Done<T> = (error?: Error | null, result?: T) => void;

/** One connection to the mail server. A step's `signal` cuts it at any stage. */
export class SmtpSession {
  private constructor(
    private readonly socket: Socket,
    private readonly smtp: SMTPConnection,
  ) {
    // An error between two steps only closes the session.
    socket.on('error', () => smtp.close());
    smtp.on('error', () => undefined);
  }

  /** Connects, greets as `name` and logs in. Certificates are verified. */
  static async open(
    { host, port, tls, auth }: MailSettings['server'],
    name: string,
    signal: AbortSignal,
  ): Promise<SmtpSession> {
    const { default: Connection } = await import('nodemailer/lib/smtp-connection');
    signal.throwIfAborted();
    const socket = connect({ host, port });
    const smtp = new Connection({
      connection: socket,
      host,
      port,
      name,
      secure: tls === 'implicit',
      requireTLS: tls === 'required',
      ignoreTLS: tls === 'none',
    });
    const session = new SmtpSession(socket, smtp);
    try {
      await once(socket, 'connect', { signal });
      await session.step((done) => smtp.connect(done), signal);
      if (auth && smtp.allowsAuth)
        await session.step((done) => smtp.login({ ...auth }, done), signal);
      return session;
    } catch (error) {
      session.destroy();
      throw error;
    }
  }

  /** Resolves with the server's answer. */
  async send(
    envelope: SMTPConnection.Envelope,
    message: Buffer,
    signal: AbortSignal,
  ): Promise<string> {
    const { response } = await this.step<SMTPConnection.SentMessageInfo>(
      (done) => this.smtp.send(envelope, message, done),
      signal,
    );
    return response;
  }

  /** Makes the session ready for another mail after one that was not accepted. */
  async reset(signal: AbortSignal): Promise<void> {
    await this.step((done) => this.smtp.reset(done), signal);
  }

  /** Says goodbye, and does not wait for an answer. */
  quit(): void {
    this.smtp.quit();
    this.smtp.close();
    this.socket.unref();
  }

  destroy(): void {
    this.smtp.close();
    this.socket.destroy();
  }

  /** Nodemailer reports a failure by the callback, by an event, or only by closing. */
  private async step<T>(start: (done: Done<T>) => void, signal: AbortSignal): Promise<T> {
    signal.throwIfAborted();
    const over = new AbortController();
    try {
      return await new Promise<T>((resolve, reject) => {
        signal.addEventListener('abort', () => reject(signal.reason), { signal: over.signal });
        // The callback, which knows the cause, may come just after the end.
        const closed = new Error('The mail server closed the connection.');
        once(this.smtp, 'end', over).then(() => setImmediate(reject, closed), reject);
        start((error, result) => (error ? reject(error) : resolve(result as T)));
      });
    } finally {
      over.abort();
    }
  }
}
