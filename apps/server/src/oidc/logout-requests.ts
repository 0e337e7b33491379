import { BadRequestException, Injectable } from '@nestjs/common';
import { ApplicationCatalog } from '@rolebook/applications';
import type { Request } from '@rolebook/web';
import { z } from 'zod';
import { CurrentProvider } from './current-provider.js';

const logoutQuery = z.object({
  id_token_hint: z.string().optional(),
  client_id: z.string().optional(),
  post_logout_redirect_uri: z.string().optional(),
  state: z.string().optional(),
});
const audience = z.object({ aud: z.string() });

export interface LogoutRequest {
  /** Whom the application has proved that it signed in. */
  userId?: number;
  /** A registered address to go to afterwards. */
  target?: string;
}

/** Reads an application's request that someone be signed out. */
@Injectable()
export class LogoutRequests {
  constructor(
    private readonly applications: ApplicationCatalog,
    private readonly current: CurrentProvider,
  ) {}

  async read(request: Request): Promise<LogoutRequest> {
    const { data: query } = logoutQuery.safeParse(request.query);
    if (!query) throw new BadRequestException('A parameter is given more than once.');
    const { id_token_hint: hint, post_logout_redirect_uri: uri, state } = query;
    const hinted = hint ? claimedAudience(hint) : undefined;
    const name = query.client_id || hinted || '';
    if (hinted && hinted !== name)
      throw new BadRequestException('id_token_hint is for another client_id.');
    const userId = hint ? await this.subjectOf(hint, name) : undefined;
    if (!uri) return { userId };
    if (!(await this.applications.byClientId(name))?.postLogoutRedirectUris.includes(uri)) {
      throw new BadRequestException(
        'post_logout_redirect_uri is not registered for this application.',
      );
    }
    const target = new URL(uri);
    if (state) target.searchParams.set('state', state);
    return { userId, target: target.href };
  }

  /** A hint whose key is no longer published proves nothing, but must not keep anyone signed in. */
  private async subjectOf(hint: string, name: string): Promise<number | undefined> {
    const { provider } = await this.current.get();
    const client = await provider.Client.find(name);
    const token = client && (await provider.IdToken.validate(hint, client).catch(() => undefined));
    return token && Number(token.payload.sub);
  }
}

function claimedAudience(token: string): string {
  try {
    return audience.parse(
      JSON.parse(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString()),
    ).aud;
  } catch {
    throw new BadRequestException('id_token_hint is not an ID token.');
  }
}
