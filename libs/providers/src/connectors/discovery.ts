import * as client from 'openid-client';
import type { Call } from './connector.js';
import { Failure } from './failure.js';

const KEPT_MS = 60 * 60_000;
const FAILURE_KEPT_MS = 2000;

export interface Discovered {
  server: client.ServerMetadata;
  /** The signing keys, as the last sign-in left them. */
  keys?: client.ExportedJWKSCache;
}

/** Keeps each provider's discovery document. Calls that need it together share one request. */
export class Discovery {
  private readonly entries = new Map<string, { result: Promise<Discovered>; until: number }>();

  of(call: Call): Promise<Discovered> {
    for (const [key, { until }] of this.entries) if (until <= Date.now()) this.entries.delete(key);
    const { id, issuer, clientId } = call.provider;
    const key = JSON.stringify([id, issuer, clientId]);
    const known = this.entries.get(key);
    if (known) return known.result;

    const entry = { result: discover(call), until: Date.now() + KEPT_MS };
    this.entries.set(key, entry);
    entry.result.catch(() => (entry.until = Date.now() + FAILURE_KEPT_MS));
    return entry.result;
  }
}

/**
 * Given the document's own address, the library leaves the comparison of issuers to this function.
 * Its own would let Entra ID's shared issuers pass, and would fail over a slash at the end.
 */
async function discover({ provider: { issuer, clientId }, fetch }: Call): Promise<Discovered> {
  const address = new URL(`${withoutSlash(issuer)}/.well-known/openid-configuration`);
  const configuration = await client.discovery(address, clientId, undefined, undefined, {
    [client.customFetch]: fetch as client.CustomFetch,
    execute: [client.allowInsecureRequests],
  });
  const server: client.ServerMetadata = configuration.serverMetadata();
  if (withoutSlash(server.issuer) !== withoutSlash(issuer))
    throw Failure.invalid(
      `The discovery document names the issuer ${server.issuer}, not ${issuer}.`,
    );
  return { server };
}

export function withoutSlash(address: string): string {
  return address.replace(/\/$/, '');
}
