import type { KoaContextWithOIDC, Provider } from 'oidc-provider';

type Middleware = Parameters<Provider['use']>[0];

/**
 * Those that applications call all day. After a success nothing reads their context, whereas the sign-in log
 * reads that of a failure or an authorization.
 */
const BUSY_ROUTES = new Set<string | undefined>(['token', 'userinfo', 'introspection']);

/**
 * The library defines a getter on each request's context, and V8 keeps getters with its long-lived objects.
 * So all that the context refers to would stay until a full collection. This empties it once the answer has gone.
 * Koa answers before `close` can come, as long as no earlier middleware waits for anything after `next`.
 */
export const releaseContext: Middleware = async (ctx, next) => {
  await next();
  const { oidc } = ctx as Partial<KoaContextWithOIDC>;
  if (!oidc || ctx.status !== 200 || !BUSY_ROUTES.has(oidc.route)) return;
  ctx.res.on('close', () => {
    Object.assign(oidc, { entities: null, params: null, body: null, resourceServers: null });
    Object.assign(ctx, { req: null, res: null, request: null, response: null });
  });
};
