import type { Socket } from 'node:net';
import { performance } from 'node:perf_hooks';
import { Malformed } from '../ber/reader.js';
import { START_TLS } from '../messages/oids.js';
import { type Message, readMessage, type Request } from '../messages/requests.js';
import { encodeNotice, encodeResponse, type Reply } from '../messages/responses.js';
import { LdapError, type Result, SUCCESS } from '../messages/results.js';
import { Framer } from './framer.js';
import type { Limits } from './limits.js';
import { compare, requireDn, search, type Source } from './search.js';
import { serverEntriesFor, type ServerFacts } from './server-entries.js';
import type { Session } from './session.js';
import { Wire } from './wire.js';

export interface Service extends ServerFacts {
  limits: Limits;
}

const MAX_WAITING = 100;

interface Waiting extends Request {
  bytes: number;
  isAbandoned?: boolean;
}

/** One client. Its requests are answered in turn. */
export class Connection {
  /**
   * The client has been silent for a long time. The connection stays open, since some clients
   * never reconnect.
   */
  isIdle = false;
  private readonly wire: Wire;
  private readonly framer: Framer;
  /** The first one is being answered. */
  private readonly queue: Waiting[] = [];
  private queuedBytes = 0;
  private slowMessage?: NodeJS.Timeout;

  constructor(
    socket: Socket,
    readonly session: Session,
    private readonly service: Service,
    onClosed: () => void,
  ) {
    this.framer = new Framer(service.limits.messageBytes);
    this.wire = new Wire(socket, service.limits.idleMs, {
      data: (chunk) => this.receive(chunk),
      idle: () => this.noteSilence(),
      closed: () => {
        clearTimeout(this.slowMessage);
        onClosed();
      },
    });
  }

  close(reason: Result): void {
    this.wire.close(encodeNotice(reason));
  }

  private noteSilence(): void {
    this.isIdle = true;
    if (this.queue.length > 0)
      this.close({ code: 'adminLimitExceeded', message: 'The answers were not read.' });
  }

  private receive(chunk: Buffer): void {
    this.isIdle = false;
    const wasEmpty = this.queue.length === 0;
    try {
      for (const bytes of this.framer.add(chunk)) this.take(readMessage(bytes), bytes.length);
    } catch (error) {
      const isMalformed = error instanceof Malformed;
      return this.close(
        isMalformed
          ? { code: 'protocolError', message: `The message ${error.message}.` }
          : this.session.resultOf(error),
      );
    }
    this.pace();
    if (wasEmpty && this.queue.length > 0) void this.answerAll();
  }

  private take(message: Message, bytes: number): void {
    this.stopTiming();
    if ('operation' in message) {
      this.queue.push({ ...message, bytes });
      this.queuedBytes += bytes;
    } else if (message.name === 'unbind') {
      this.wire.close();
    } else {
      const request = this.queue.slice(0, MAX_WAITING).find(({ id }) => id === message.abandoned);
      if (request?.name === 'search') request.isAbandoned = true;
    }
  }

  /** Reads no more while much is waiting. Otherwise a message that has begun must end in time. */
  private pace(): void {
    if (this.wire.isClosed) return;
    const { messageBytes, messageMs } = this.service.limits;
    const hasRoom = this.queue.length < MAX_WAITING && this.queuedBytes < messageBytes;
    this.wire.isReading = hasRoom;
    if (!hasRoom || this.framer.size === 0) return this.stopTiming();
    this.slowMessage ??= setTimeout(
      () => this.close({ code: 'protocolError', message: 'The message arrived too slowly.' }),
      messageMs,
    );
  }

  private stopTiming(): void {
    clearTimeout(this.slowMessage);
    this.slowMessage = undefined;
  }

  private async answerAll(): Promise<void> {
    const { wire, session, queue } = this;
    const { tls } = this.service;
    for (let request = queue[0]; request && !wire.isClosed; request = queue[0]) {
      const started = performance.now();
      const response = await this.perform(request).catch((error: unknown): Reply =>
        error instanceof LdapError ? error : session.resultOf(error),
      );
      if (!request.isAbandoned)
        wire.send(encodeResponse(request.id, request.responseTag, response));
      wire.flush();
      if (tls && response.oid === START_TLS) wire.secure(tls);
      session.note(request.name, response, performance.now() - started);
      if (queue.length > 1 || wire.isBackedUp) await wire.pause();
      queue.shift();
      this.queuedBytes -= request.bytes;
      this.pace();
    }
  }

  private async perform(request: Waiting): Promise<Reply> {
    const { session, wire } = this;
    const { operation } = request;
    // Also a bind that fails ends the one before it.
    if (request.name === 'bind') session.reset();
    switch (operation.kind) {
      case 'refused':
        return operation.error;
      case 'bind':
        return this.bind(operation.name, operation.password);
      case 'compare':
        return compare(operation, this.source);
      case 'startTls':
        return this.agreeToTls();
      case 'whoAmI':
        if (session.boundDn) await session.confirm();
        return { ...SUCCESS, value: session.boundDn && `dn:${session.boundDn}` };
      case 'search':
        return search(operation, this.source, {
          id: request.id,
          isOver: () => wire.isClosed || request.isAbandoned === true,
          send: (bytes) => wire.send(bytes),
          pause: () => wire.pause(),
        });
    }
  }

  private readonly source: Source = (query) => {
    const own = serverEntriesFor(query, this.service);
    return own ? [own] : this.session.candidates(query);
  };

  private async bind(name: string, password: string): Promise<Result> {
    // Elsewhere this succeeds as anonymous, which applications take for the right password.
    if (name && !password) return { code: 'unwillingToPerform', message: 'The password is empty.' };
    if (password) await this.session.bind(requireDn(name), password);
    return SUCCESS;
  }

  private agreeToTls(): Reply {
    if (!this.service.tls)
      return {
        code: 'protocolError',
        message: 'StartTLS is off, since the server has no certificate.',
      };
    if (this.wire.isSecure) return { code: 'operationsError', message: 'TLS has already started.' };
    // What came in the clear behind this request would pass for encrypted.
    if (this.queue.length > 1 || this.framer.size > 0)
      return { code: 'operationsError', message: 'Wait for the answer to StartTLS.' };
    this.session.reset();
    return { ...SUCCESS, oid: START_TLS };
  }
}
