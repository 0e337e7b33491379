import type { Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type SecureContext, TLSSocket } from 'node:tls';
import type { Bytes } from '../ber/writer.js';

const FLUSH_BYTES = 64 * 1024;
/** Time for the last words to arrive. */
const LINGER_MS = 1000;

interface Events {
  data(chunk: Buffer): void;
  idle(): void;
  closed(): void;
}

/** A socket that gathers what is sent into few writes, and can change to TLS. */
export class Wire {
  isClosed = false;
  private unsent: Bytes = '';

  constructor(
    private socket: Socket,
    private readonly idleMs: number,
    private readonly events: Events,
  ) {
    this.attach();
  }

  get isSecure(): boolean {
    return this.socket instanceof TLSSocket;
  }

  get isBackedUp(): boolean {
    return this.socket.writableNeedDrain;
  }

  set isReading(isReading: boolean) {
    if (isReading) this.socket.resume();
    else this.socket.pause();
  }

  send(bytes: Bytes): void {
    if ((this.unsent += bytes).length >= FLUSH_BYTES) this.flush();
  }

  flush(): void {
    if (this.unsent && this.socket.writable) this.socket.write(this.unsent, 'latin1');
    this.unsent = '';
  }

  /** Lets other work run, and waits until the client has taken what was written. */
  async pause(): Promise<void> {
    const { socket } = this;
    if (!this.isBackedUp) return nextTurn();
    await new Promise<void>((resolve) => {
      const done = (): void => {
        socket.off('drain', done).off('close', done);
        resolve();
      };
      socket.on('drain', done).on('close', done);
    });
  }

  secure(secureContext: SecureContext): void {
    this.flush();
    this.socket.removeAllListeners('data').setTimeout(0);
    this.socket = new TLSSocket(this.socket, { isServer: true, secureContext });
    this.attach();
  }

  close(lastWords: Bytes = ''): void {
    if (this.isClosed) return;
    this.send(lastWords);
    this.flush();
    this.markClosed();
    // It goes on reading, since unread bytes would reset the connection before the words arrive.
    this.socket.removeAllListeners('data').end().resume();
    setTimeout(() => this.socket.destroy(), LINGER_MS).unref();
  }

  private attach(): void {
    const { socket, events } = this;
    socket.setTimeout(this.idleMs).on('data', events.data).on('timeout', events.idle);
    socket.on('error', () => socket.destroy()).on('close', () => this.markClosed());
  }

  private markClosed(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.events.closed();
  }
}
