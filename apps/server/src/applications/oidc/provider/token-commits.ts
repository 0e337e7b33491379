import type { OidcTokens, TokenChanges } from '@rolebook/applications';
import { type KoaContextWithOIDC, Provider } from 'oidc-provider';

type Middleware = Parameters<Provider['use']>[0];

/**
 * The library saves each token by itself. This gathers those of a request to the token endpoint, and
 * saves them in one commit before the answer is sent.
 */
export class TokenCommits {
  private readonly gathered = new WeakMap<object, TokenChanges>();

  constructor(private readonly tokens: OidcTokens) {}

  async add({ issued, used }: TokenChanges): Promise<void> {
    const { ctx } = Provider;
    if (ctx?.oidc.route !== 'token') return this.tokens.save({ issued, used });
    const earlier = this.gathered.get(ctx);
    this.gathered.set(ctx, {
      issued: [...(earlier?.issued ?? []), ...issued],
      used: used ?? earlier?.used,
    });
  }

  readonly commit: Middleware = async (ctx, next) => {
    await next();
    const changes = this.gathered.get(ctx);
    if (!changes || ctx.status !== 200) return;
    try {
      await this.tokens.save(changes);
    } catch (error) {
      // The library's own handler of errors has already ended.
      ctx.status = 500;
      ctx.body = { error: 'server_error', error_description: 'the tokens could not be stored' };
      (ctx as KoaContextWithOIDC).oidc.provider.emit('server_error', ctx, error);
    }
  };
}
