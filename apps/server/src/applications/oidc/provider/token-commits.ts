import { setImmediate as nextTurn } from 'node:timers/promises';
import type { OidcTokens, TokenChanges } from '@rolebook/applications';
import { type KoaContextWithOIDC, Provider } from 'oidc-provider';

type Middleware = Parameters<Provider['use']>[0];

interface Commits {
  /** What no commit has taken yet. */
  gathered?: TokenChanges;
  /** Each gives its error, if it fails. */
  outcomes: Promise<unknown>[];
}

/**
 * The library saves each token by itself, and waits for it. This gathers those of a request to the token
 * endpoint in one commit, which runs while the ID token is signed. The answer waits for it.
 */
export class TokenCommits {
  private readonly ofRequests = new WeakMap<object, Commits>();

  constructor(private readonly tokens: OidcTokens) {}

  async add(changes: TokenChanges): Promise<void> {
    const { ctx } = Provider;
    if (ctx?.oidc.route !== 'token') return this.tokens.save(changes);
    const commits = this.ofRequests.get(ctx) ?? { outcomes: [] };
    this.ofRequests.set(ctx, commits);
    if (commits.gathered) {
      commits.gathered.issued.push(...changes.issued);
      commits.gathered.used ??= changes.used;
      return;
    }
    commits.gathered = changes;
    const saved = nextTurn().then(() => {
      commits.gathered = undefined;
      return this.tokens.save(changes);
    });
    commits.outcomes.push(saved.catch((error: unknown) => error));
  }

  readonly awaitCommits: Middleware = async (ctx, next) => {
    await next();
    const outcomes = this.ofRequests.get(ctx)?.outcomes;
    const error = outcomes && (await Promise.all(outcomes)).find(Boolean);
    if (!error) return;
    // The library's own handler of errors has already ended.
    ctx.status = 500;
    ctx.body = { error: 'server_error', error_description: 'the tokens could not be stored' };
    (ctx as KoaContextWithOIDC).oidc.provider.emit('server_error', ctx, error);
  };
}
