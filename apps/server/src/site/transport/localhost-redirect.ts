import { HttpStatus } from '@nestjs/common';
import { cookieIn } from '@rolebook/web';
import type { FastifyInstance, FastifyRequest } from 'fastify';

const LOOPBACK_ADDRESS = /^http:\/\/(?:127\.0\.0\.1|\[::1\])(?=:|$)/;

/** Passkeys and the OpenID Connect issuer are at `localhost`, which has other cookies than 127.0.0.1. */
export function atLocalhost(url: string): string {
  return url.replace(LOOPBACK_ADDRESS, 'http://localhost');
}

/**
 * Leads a person who opens the address from the console to `localhost`, so that they sign in only once.
 * Scripts, other paths and browsers that have a session at 127.0.0.1 stay where they are.
 */
export function redirectToLocalhost(fastify: FastifyInstance): void {
  fastify.addHook('onRequest', (request, reply, done) => {
    if (request.url !== '/' || !isOpenedByPerson(request)) return done();
    const used = `http://${request.headers.host}`;
    const port = request.socket.localPort;
    const target = atLocalhost(used);
    if (target === used || target !== `http://localhost:${port}`) return done();
    reply.header('cache-control', 'no-store').redirect(`${target}/`, HttpStatus.FOUND);
  });
}

/** A proxy on this machine may send the same Host, but adds a header or drops the browser's Connection. */
function isOpenedByPerson({ method, headers }: FastifyRequest): boolean {
  return (
    method === 'GET' &&
    headers['sec-fetch-site'] === 'none' &&
    headers['sec-fetch-mode'] === 'navigate' &&
    headers.connection === 'keep-alive' &&
    !headers['x-forwarded-for'] &&
    !headers.authorization &&
    !cookieIn(headers.cookie, 'rolebook_session')
  );
}
