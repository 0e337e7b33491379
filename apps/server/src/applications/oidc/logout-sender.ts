import {
  Injectable,
  Logger,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import {
  AccessRechecks,
  type Application,
  ApplicationCatalog,
  type Failure,
  type Logout,
  LogoutOutbox,
  SigningKeys,
} from '@rolebook/applications';
import { Poller } from '@rolebook/database';
import { newSecret } from '@rolebook/passwords';
import { SiteAddress } from '@rolebook/settings';
import { postLogout } from './post-logout.js';

/** How many logouts one application gets at a time. */
const AT_ONCE = 16;
const TOKEN_SECONDS = 120;
const EVENTS = { 'http://schemas.openid.net/event/backchannel-logout': {} };

/**
 * Delivers back-channel logouts. Each application has a job of its own, so a slow one holds up no
 * other.
 */
@Injectable()
export class LogoutSender implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger(LogoutSender.name);
  private readonly poller = new Poller();

  constructor(
    private readonly site: SiteAddress,
    private readonly applications: ApplicationCatalog,
    private readonly keys: SigningKeys,
    private readonly outbox: LogoutOutbox,
    private readonly rechecks: AccessRechecks,
  ) {}

  onApplicationBootstrap(): void {
    this.poller.start(() => {
      if (!this.outbox.isInUse) return;
      this.poller.run('Rechecking access', () => this.recheck());
      this.poller.run('Sending logouts', () => this.dispatch());
    });
  }

  onModuleDestroy(): Promise<void> {
    return this.poller.stop();
  }

  private async recheck(): Promise<void> {
    while (this.poller.isStarted && (await this.rechecks.runBatch())) await this.dispatch();
  }

  private async dispatch(): Promise<void> {
    for (const { id, name, backchannelLogoutUri } of await this.applications.all()) {
      if (backchannelLogoutUri && this.poller.isStarted)
        this.poller.run(`Signing out of ${name}`, () => this.sendDue(id));
    }
  }

  private async sendDue(id: number): Promise<void> {
    while (this.poller.isStarted && (await this.outbox.isAnyDue(id))) {
      // An admin may have corrected the address since the last batch.
      const application = await this.applications.byId(id);
      const uri = application?.backchannelLogoutUri;
      if (!uri) return;
      const sign = await this.signerFor(application);
      const attempts = (await this.outbox.lease(id, AT_ONCE)).map(
        async (logout): Promise<[Logout, Failure | undefined]> => [
          logout,
          await postLogout(uri, await sign(logout), this.poller.signal),
        ],
      );
      const results = await Promise.all(attempts);
      const failure = results.find(([, failed]) => failed)?.[1];
      if (failure)
        this.logger.warn(`A logout did not reach ${application.name}. ${failure.message}`);
      await this.outbox.settle(results);
    }
  }

  /** Each attempt gets a new token, since applications refuse one that is old or that they have seen. */
  private async signerFor({ clientId }: Application): Promise<(logout: Logout) => Promise<string>> {
    const issuer = this.site.require('oidc-needs-public-url');
    const { calculateJwkThumbprint, importJWK, SignJWT } = await import('jose');
    const [jwk = {}] = (await this.keys.published()).map((key) => this.keys.open(key));
    const header = { alg: 'RS256', typ: 'logout+jwt', kid: await calculateJwkThumbprint(jwk) };
    const key = await importJWK(jwk, header.alg);
    return ({ userId, sid }) =>
      new SignJWT({
        iss: issuer,
        aud: clientId,
        sub: String(userId),
        sid,
        jti: newSecret(16),
        events: EVENTS,
      })
        .setProtectedHeader(header)
        .setIssuedAt()
        .setExpirationTime(`${TOKEN_SECONDS}s`)
        .sign(key);
  }
}
