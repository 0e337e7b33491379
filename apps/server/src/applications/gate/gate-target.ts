import type { AddressInfo } from 'node:net';

/** A URL's host may hold `;`, `{`, `$` and quotes, which a proxy would read as syntax. */
const PLAIN_HOST = /^(?:[\da-z][\w.-]*|\[[\d:a-f]+\])$/;

/** Rolebook does not know where the application listens, so the admin corrects this. */
export const EXAMPLE_UPSTREAM = '127.0.0.1:3000';

/** The values that a proxy's configuration block is filled in with. None of them needs quoting. */
export interface GateTarget {
  name: string;
  origin: string;
  hostname: string;
  port: string;
  isSecure: boolean;
  /** Where a proxy on the same machine reaches Rolebook. */
  rolebook: string;
}

/** Returns undefined if the address has a host that cannot be written into a proxy's configuration. */
export function gateTarget(
  name: string,
  url: string,
  listener: AddressInfo,
): GateTarget | undefined {
  const { origin, hostname, port, protocol } = new URL(url);
  if (!PLAIN_HOST.test(hostname)) return undefined;
  const isSecure = protocol === 'https:';
  return {
    name,
    origin,
    hostname,
    port: port || (isSecure ? '443' : '80'),
    isSecure,
    rolebook: formatListener(listener),
  };
}

function formatListener({ address, family, port }: AddressInfo): string {
  if (address === '0.0.0.0' || address === '::') return `127.0.0.1:${port}`;
  return family === 'IPv6' ? `[${address}]:${port}` : `${address}:${port}`;
}
