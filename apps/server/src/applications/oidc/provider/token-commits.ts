import { setImmediate as nextTurn } from 'node:timers/promises';
import type { OidcTokens, TokenChanges } from '@rolebook/applications';
import { type KoaContextWithOIDC, Provider } from 'oidc-provider';
import { exchangeOf } from '../exchange.js';

type Middleware = Parameters<Provider['use']>[0];

/**
 * The library saves each token by itself, and waits for it. This gathers those of a request to the token
 * endpoint in one commit, which runs while the ID token is signed. The answer waits for it.
 */
export class TokenCommits {
  constructor(private readonly tokens: OidcTokens) {}

  async add(changes: TokenChanges): Promise<void> {
    const { ctx } = Provider;
    if (ctx?.oidc.route !== 'token') return this.tokens.save(changes);
    const exchange = exchangeOf(ctx);
    if (exchange.unsaved) {
      exchange.unsaved.issued.push(...changes.issued);
      exchange.unsaved.used ??= changes.used;
      return;
    }
    exchange.unsaved = changes;
    const saved = nextTurn().then(() => {
      exchange.unsaved = undefined;
      return this.tokens.save(changes);
    });
    (exchange.commits ??= []).push(saved.catch((error: unknown) => error));
  }

  readonly awaitCommits: Middleware = async (ctx, next) => {
    await next();
    const { commits } = exchangeOf(ctx);
    const error = commits && (await Promise.all(commits)).find(Boolean);
    if (!error) return;
    // The library's own handler of errors has already ended.
    ctx.status = 500;
    ctx.body = { error: 'server_error', error_description: 'the tokens could not be stored' };
    (ctx as KoaContextWithOIDC).oidc.provider.emit('server_error', ctx, error);
  };
}
