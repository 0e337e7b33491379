import type { MailSettings } from '@rolebook/settings';
import type SMTPConnection from 'nodemailer/lib/smtp-connection';
import { clientName } from './client-name.js';
import { SendFailure } from './send-failure.js';
import { SmtpSession } from './smtp-session.js';

export interface Message {
  recipient: string;
  subject: string;
  body: string;
}

export const SEND_TIMEOUT_MS = 60_000;
const IDLE_MS = 30_000;

/** Mail software reads these as syntax, and could find another address among them. */
const ADDRESS_SYNTAX = /[<>()[\]\\,;:"]/;

/** Sends one mail at a time, and keeps its connection for the next. */
export class SmtpClient {
  private session?: SmtpSession;
  private idleTimer?: NodeJS.Timeout;

  constructor(
    private readonly settings: MailSettings,
    private readonly siteUrl: string | undefined,
  ) {}

  /** Resolves with the server's answer, or rejects with a {@link SendFailure}. */
  async send(message: Message, cutOff: AbortSignal, timeout = SEND_TIMEOUT_MS): Promise<string> {
    if (ADDRESS_SYNTAX.test(message.recipient))
      throw new SendFailure('refused', 'The address is not a plain mail address.');
    const { envelope, content } = await this.compose(message);
    const attempt = new AbortController();
    const cut = (): void => attempt.abort();
    const timer = setTimeout(cut, timeout);
    if (cutOff.aborted) cut();
    cutOff.addEventListener('abort', cut);
    clearTimeout(this.idleTimer);
    try {
      return await this.deliver(envelope, content, attempt.signal);
    } catch (error) {
      if (!attempt.signal.aborted) throw error;
      // A shutdown says nothing about the server.
      const kind = cutOff.aborted ? 'deferred' : 'unavailable';
      throw new SendFailure(kind, 'The mail server did not answer in time.');
    } finally {
      clearTimeout(timer);
      cutOff.removeEventListener('abort', cut);
      this.idleTimer = setTimeout(() => this.close(), IDLE_MS).unref();
    }
  }

  close(): void {
    clearTimeout(this.idleTimer);
    this.session?.quit();
    this.session = undefined;
  }

  private async deliver(
    envelope: SMTPConnection.Envelope,
    content: Buffer,
    signal: AbortSignal,
  ): Promise<string> {
    const { server, from } = this.settings;
    const isReused = this.session !== undefined;
    try {
      const name = clientName(this.siteUrl, from.address);
      this.session ??= await SmtpSession.open(server, name, signal);
      return await this.session.send({ ...envelope }, content, signal);
    } catch (error) {
      const failure = SendFailure.of(error);
      if (failure.kind !== 'unavailable') {
        await this.session?.reset(signal).catch(() => this.drop());
        throw failure;
      }
      this.drop();
      // Servers end a connection that has been idle, or has carried their limit of mails.
      if (isReused) return this.deliver(envelope, content, signal);
      throw failure;
    }
  }

  private drop(): void {
    this.session?.destroy();
    this.session = undefined;
  }

  private async compose({
    recipient,
    subject,
    body,
  }: Message): Promise<{ envelope: SMTPConnection.Envelope; content: Buffer }> {
    const { default: MailComposer } = await import('nodemailer/lib/mail-composer');
    const mime = new MailComposer({
      from: this.settings.from,
      to: { name: '', address: recipient },
      subject,
      text: `${body}\n`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    }).compile();
    return { envelope: mime.getEnvelope(), content: await mime.build() };
  }
}
