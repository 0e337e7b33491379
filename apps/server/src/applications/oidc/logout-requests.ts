import { Injectable } from '@nestjs/common';
import { ApplicationCatalog, isRegistered } from '@rolebook/applications';
import { readForm, type Request } from '@rolebook/web';
import { z } from 'zod';
import { CurrentProvider } from './current-provider.js';

const parameter = z.string().max(2000).optional().catch(undefined);
const logoutParameters = z.object({
  id_token_hint: z.string().optional().catch(undefined),
  client_id: parameter,
  post_logout_redirect_uri: parameter,
  state: parameter,
});
const audience = z.object({ aud: z.string() });

type LogoutParameters = z.output<typeof logoutParameters>;

export interface LogoutRequest {
  /** Whom the application has proved that it signed in. */
  userId?: number;
  /** A registered address to go to afterwards. */
  target?: string;
  /** The application named an address to go to that is not registered. */
  isTargetRefused: boolean;
  /** The request without its hint, which can be too long for a URL. */
  parameters: LogoutParameters;
}

/**
 * Reads an application's request that someone be signed out. No fault in it may keep them signed
 * in, so whatever is wrong is left out, and the rest still counts.
 */
@Injectable()
export class LogoutRequests {
  constructor(
    private readonly applications: ApplicationCatalog,
    private readonly current: CurrentProvider,
  ) {}

  async read(sent: unknown): Promise<LogoutRequest> {
    const { id_token_hint: hint, ...parameters } = logoutParameters.parse(sent);
    const hinted = hint && claimedAudience(hint);
    const clientId = parameters.client_id || hinted || '';
    const target = await this.targetOf(clientId, parameters);
    return {
      userId: hint ? await this.subjectOf(hint, clientId) : undefined,
      target,
      isTargetRefused: Boolean(parameters.post_logout_redirect_uri) && !target,
      parameters: { ...parameters, client_id: clientId || undefined },
    };
  }

  /** A posted request, made short enough for a URL. Its hint has no claim but `sub`, and has expired. */
  async readPosted(request: Request): Promise<LogoutParameters> {
    const form = await readForm(request).catch(() => []);
    const { userId, parameters } = await this.read(Object.fromEntries(form));
    const { provider } = await this.current.get();
    const client = await provider.Client.find(parameters.client_id ?? '');
    if (!userId || !client) return parameters;
    const hint = new provider.IdToken({}, { client });
    hint.set('sub', String(userId));
    return { ...parameters, id_token_hint: await hint.issue({ use: 'idtoken', expiresAt: 1 }) };
  }

  private async targetOf(
    clientId: string,
    { post_logout_redirect_uri: uri, state }: LogoutParameters,
  ): Promise<string | undefined> {
    const application = await this.applications.byClientId(clientId);
    if (!uri || !application) return undefined;
    if (!isRegistered(uri, application.postLogoutRedirectUris, application.public))
      return undefined;
    const target = new URL(uri);
    if (state) target.searchParams.set('state', state);
    return target.href;
  }

  /** A hint that is forged, for another client, or whose key is no longer published proves nothing. */
  private async subjectOf(hint: string, clientId: string): Promise<number | undefined> {
    const { provider } = await this.current.get();
    const client = await provider.Client.find(clientId);
    const token = client && (await provider.IdToken.validate(hint, client).catch(() => undefined));
    return token && Number(token.payload.sub);
  }
}

function claimedAudience(token: string): string | undefined {
  try {
    const claims = Buffer.from(token.split('.')[1] ?? '', 'base64url').toString();
    return audience.parse(JSON.parse(claims)).aud;
  } catch {
    return undefined;
  }
}
