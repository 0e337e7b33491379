import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import { type SecureContext, TLSSocket } from 'node:tls';
import type { Result } from '../messages/results.js';
import { Connection, type Service } from './connection.js';
import type { Session } from './session.js';

const BUSY: Result = { code: 'busy', message: 'There are too many connections.' };
/** The probes find a peer that has gone, and keep a firewall from forgetting an idle connection. */
const SOCKET_OPTIONS = { noDelay: true, keepAlive: true, keepAliveInitialDelay: 120_000 };

/** Listens, plainly or over TLS, and gives each connection a session. */
export class LdapServer {
  private readonly listeners: Server[] = [];
  /** Oldest first. */
  private readonly connections = new Set<Connection>();

  constructor(
    private readonly service: Service,
    private readonly openSession: (address: string) => Session,
  ) {}

  /** With `secureContext`, connections begin with TLS. */
  async listen(port: number, host: string, secureContext?: SecureContext): Promise<void> {
    const listener = createServer(SOCKET_OPTIONS, (socket) => {
      const session = this.openSession(socket.remoteAddress ?? '');
      this.accept(
        secureContext ? new TLSSocket(socket, { isServer: true, secureContext }) : socket,
        session,
      );
    });
    await once(listener.listen(port, host), 'listening');
    // Such as running out of file descriptors, which costs only the connection that was not accepted.
    this.listeners.push(listener.on('error', () => undefined));
  }

  close(): void {
    for (const listener of this.listeners.splice(0)) listener.close();
    for (const connection of this.connections)
      connection.close({ code: 'unavailable', message: 'The server is stopping.' });
  }

  /**
   * At the limit the oldest anonymous connection gives way, so strangers cannot hold every place.
   * With none, it is the oldest idle one, and else the new one.
   */
  private accept(socket: Socket, session: Session): void {
    const connection: Connection = new Connection(socket, session, this.service, () =>
      this.connections.delete(connection),
    );
    this.connections.add(connection);
    if (this.connections.size <= this.service.limits.connections) return;
    const others = [...this.connections].slice(0, -1);
    const spare =
      others.find((other) => !other.session.boundDn) ?? others.find(({ isIdle }) => isIdle);
    (spare ?? connection).close(BUSY);
  }
}
