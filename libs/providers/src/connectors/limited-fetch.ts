import { isOnLoopback } from '../model/loopback.js';
import { Failure, withoutQuery } from './failure.js';

export type Fetch = (url: string, init?: RequestInit) => Promise<Response>;

const DEADLINE_SECONDS = 8;
const MAX_MEBIBYTES = 1;
/** For each provider. Anonymous visitors cause these requests. */
const MAX_IN_FLIGHT = 32;

/** Makes the requests to providers, within limits of time, size and number. */
export class LimitedFetch {
  private readonly inFlight = new Map<number, number>();

  /** A `fetch` whose requests must all be answered within one deadline, which starts now. */
  start({ id, issuer }: { id: number; issuer: string }): Fetch {
    const deadline = AbortSignal.timeout(DEADLINE_SECONDS * 1000);
    return async (url, init) => {
      checkEndpoint(issuer, url);
      if (this.count(id, 1) <= MAX_IN_FLIGHT)
        return fetchWhole(url, init, deadline).finally(() => this.count(id, -1));
      this.count(id, -1);
      throw Failure.unreachable(`${MAX_IN_FLIGHT} requests are already waiting for an answer.`);
    };
  }

  private count(id: number, change: number): number {
    const count = (this.inFlight.get(id) ?? 0) + change;
    if (count === 0) this.inFlight.delete(id);
    else this.inFlight.set(id, count);
    return count;
  }
}

/** An endpoint must use HTTPS, unless both it and the issuer are HTTP on loopback. */
export function checkEndpoint(issuer: string, endpoint: string): void {
  const isLocal = (url: URL): boolean => url.protocol === 'http:' && isOnLoopback(url);
  const url = new URL(endpoint);
  if (url.protocol !== 'https:' && !(isLocal(url) && isLocal(new URL(issuer))))
    throw Failure.invalid(`${withoutQuery(endpoint)} does not use HTTPS.`);
}

async function fetchWhole(
  url: string,
  init: RequestInit | undefined,
  signal: AbortSignal,
): Promise<Response> {
  const place = withoutQuery(url);
  try {
    const response = await fetch(url, { ...init, redirect: 'manual', signal });
    const { status, headers } = response;
    const body = await bodyOf(response, place, signal);
    if (status >= 500 || status === 429) throw Failure.unreachable(`${place} answered ${status}.`);
    if (status >= 300 && status < 400)
      throw Failure.invalid(`${place} answered with a redirect, which Rolebook does not follow.`);
    // A response that is made here has no address, and the messages of failures need one.
    const whole = new Response(body.length > 0 ? body : null, { status, headers });
    return Object.defineProperty(whole, 'url', { value: url });
  } catch (error) {
    if (error instanceof Failure) throw error;
    if (signal.aborted)
      throw Failure.unreachable(`${place} did not answer within ${DEADLINE_SECONDS} seconds.`);
    const { cause } = error as { cause?: { code?: string; message?: string } };
    throw Failure.unreachable(
      `The request to ${place} failed: ${cause?.code ?? cause?.message ?? 'it is not valid'}.`,
    );
  }
}

/** Counts the bytes as they are unpacked, since no header can be trusted to tell their number. */
async function bodyOf(
  { body }: Response,
  place: string,
  signal: AbortSignal,
): Promise<Buffer<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const write = (chunk: Uint8Array): void => {
    size += chunk.length;
    if (size > MAX_MEBIBYTES * 2 ** 20)
      throw Failure.invalid(`The answer of ${place} is larger than ${MAX_MEBIBYTES} MiB.`);
    chunks.push(chunk);
  };
  await body?.pipeTo(new WritableStream({ write }), { signal });
  return Buffer.concat(chunks);
}
