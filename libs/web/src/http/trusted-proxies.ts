import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import proxyAddr from '@fastify/proxy-addr';

const BRACKETS_OR_PORT = /^\[(.+)\](?::\d+)?$|^(.+):\d+$/;

/** Reads the `X-Forwarded-*` headers, as far as proxies in `TRUST_PROXY` vouch for them. */
export class TrustedProxies {
  private readonly trusts: (address: string, hop: number) => boolean;

  constructor(ranges: readonly string[]) {
    this.trusts = proxyAddr.compile([...ranges]);
  }

  /**
   * The nearest hop that is not a trusted proxy. If a proxy names something that is no address,
   * the proxy stands for the client: text that differs each time would escape the throttle.
   */
  clientAddress({ socket, headers }: IncomingMessage): string {
    let client = socket.remoteAddress ?? '';
    const header = headers['x-forwarded-for'];
    if (typeof header !== 'string') return client;
    for (const hop of (header.match(/[^\s,]+/g) ?? []).toReversed()) {
      const address = this.trusts(client, 0) && parseAddress(hop);
      if (!address) break;
      client = address;
    }
    return client;
  }

  /** The first entry, which is from the proxy that the client spoke to. */
  forwarded({ socket, headers }: IncomingMessage, name: string): string | undefined {
    const header = headers[`x-forwarded-${name}`];
    if (typeof header !== 'string' || !this.trusts(socket.remoteAddress ?? '', 0)) return undefined;
    return header.split(',', 1)[0]?.trim() || undefined;
  }
}

/** Drops the brackets, port and IPv6 zone that some proxies add. */
function parseAddress(hop: string): string | undefined {
  const [, bracketed, beforePort] = BRACKETS_OR_PORT.exec(hop) ?? [];
  return [hop, bracketed, beforePort].find((text) => text && isIP(text))?.split('%', 1)[0];
}
