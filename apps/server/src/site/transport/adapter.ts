import { randomBytes } from 'node:crypto';
import type { Server } from 'node:http';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { Settings } from '@rolebook/settings';
import { problemOf, sendProblem, TrustedProxies } from '@rolebook/web';
import type { FastifyError, FastifyHttpOptions, FastifyReply, FastifyRequest } from 'fastify';
import { applyFormOverrides, PathPrefix } from './url-rewrites.js';

const HEADERS_TIMEOUT_MS = 10_000;
/** With the URL. An ID token that lists hundreds of roles comes back in one, to sign out. */
const MAX_HEADER_BYTES = 64 * 1024;
/** Time enough to upload an import. Other bodies have a shorter limit of their own. */
const REQUEST_TIMEOUT_MS = 300_000;
const REQUEST_ID = /^[\w.-]{1,64}$/;

export function createAdapter({ publicUrl, trustedProxies }: Settings): FastifyAdapter {
  const prefix = new PathPrefix(publicUrl);
  const proxies = new TrustedProxies(trustedProxies);
  const instanceId = randomBytes(6).toString('hex');
  let requests = 0;
  const options: FastifyHttpOptions<Server> = {
    return503OnClosing: false,
    // Zod checks all input, so Fastify need not load its own compilers.
    schemaController: {
      compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas },
    },
    requestTimeout: REQUEST_TIMEOUT_MS,
    http: {
      maxHeaderSize: MAX_HEADER_BYTES,
      headersTimeout: HEADERS_TIMEOUT_MS,
      connectionsCheckingInterval: 1000,
    },
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 16_384 },
    rewriteUrl: (request) => applyFormOverrides(request, prefix.strip(request.url ?? '/')),
    genReqId: ({ headers: { 'x-request-id': given } }) =>
      typeof given === 'string' && REQUEST_ID.test(given) ? given : `${instanceId}-${++requests}`,
    frameworkErrors: (error: FastifyError, request: FastifyRequest, reply: FastifyReply) =>
      sendProblem(reply, problemOf(error), request.id),
  };
  const adapter = new FastifyAdapter<Server>({ ...options, skipMiddie: true });
  const fastify = adapter.getInstance();
  // In place of Fastify's `trustProxy`, which takes any text for an address.
  fastify.decorateRequest('ip', {
    getter() {
      return proxies.clientAddress(this.raw);
    },
  });
  fastify.addHook('onRoute', (route) => prefix.noteRoute(route.url));
  // Bodies stay unread until a route asks for one, which is after the guards have let it in.
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', (_request, _payload, done) => done(null));
  return adapter;
}

function noSchemas(): never {
  throw new Error('Routes have no Fastify schemas.');
}
