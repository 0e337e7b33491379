import { Injectable } from '@nestjs/common';
import { Throttle } from '@rolebook/credentials';
import { enforce, Refusal, Throttled, type UserDetails } from '@rolebook/directory';
import { type Api, apiFor } from '../apis/api-access.js';
import type { ApplicationSession } from '../oidc/application-session.entity.js';
import { ApplicationSessions } from '../oidc/application-sessions.js';
import { ApplicationCatalog } from '../registry/application-catalog.js';
import type { Application } from '../registry/application.entity.js';
import { enter } from '../registry/entry.js';
import type { DeviceCode, DeviceVerdict } from './device-code.entity.js';
import { asShown, DeviceCodes } from './device-codes.js';

export interface WaitingDevice {
  code: DeviceCode;
  application: Application;
  apis: Api[];
  userCode: string;
  /** Of the application session that allowing it would begin. */
  payload: ApplicationSession['payload'];
}

/** A person's side of the device flow. */
@Injectable()
export class DeviceSignIns {
  constructor(
    private readonly codes: DeviceCodes,
    private readonly applications: ApplicationCatalog,
    private readonly sessions: ApplicationSessions,
    private readonly throttle: Throttle,
  ) {}

  /** Wrong codes count against the user, since whoever guesses one can sign that device in as themselves. */
  async find(user: UserDetails, userCode: string): Promise<WaitingDevice> {
    sessionOf(user);
    const code = await this.throttle
      .limitGuesses(`device codes of ${user.id}`, () => this.codes.findWaiting(userCode))
      .catch((error: unknown) => {
        throw error instanceof Throttled
          ? new Throttled(error.retryAfterSeconds, 'too-many-device-codes')
          : error;
      });
    const applications = await this.applications.all();
    const application = applications.find(({ id }) => id === code?.applicationId);
    if (!code || !application?.deviceFlow) throw unknownCode();
    const apis = code.request.resource.flatMap(
      (resource) => apiFor(application, resource, applications) ?? [],
    );
    const scopes = code.request.scope.split(' ');
    const payload = this.sessions.draft(String(user.id), application.clientId, scopes);
    return { code, application, apis: [...new Set(apis)], userCode: asShown(userCode), payload };
  }

  async allow(
    user: UserDetails,
    { code, application, apis, payload }: WaitingDevice,
  ): Promise<void> {
    const { secretHash, methods, signedInAt } = sessionOf(user);
    for (const api of apis) enforce(enter(user, api));
    await this.sessions.create(user, application, {
      grantId: payload.jti,
      sessionHash: secretHash,
      payload,
      expiresAt: payload.exp * 1000,
    });
    await this.decide(code, {
      accountId: String(user.id),
      grantId: payload.jti,
      amr: [...methods],
      authTime: Math.floor(signedInAt / 1000),
    });
  }

  deny({ code }: WaitingDevice): Promise<void> {
    return this.decide(code, { error: 'access_denied' });
  }

  private async decide(code: DeviceCode, verdict: DeviceVerdict): Promise<void> {
    if (!(await this.codes.decide(code, verdict))) throw unknownCode();
  }
}

/** A token or a Basic password has passed no second factor. */
function sessionOf({
  credential,
}: UserDetails): Extract<UserDetails['credential'], { kind: 'session' }> {
  if (credential.kind !== 'session') throw new Refusal('forbidden', { code: 'session-needed' });
  return credential;
}

function unknownCode(): Refusal {
  return new Refusal('invalid', { code: 'unknown-device-code' });
}
