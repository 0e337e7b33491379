import type { SiteAddress } from '@rolebook/settings';
import type { AuthenticationResponseJSON, RegistrationResponseJSON } from '@simplewebauthn/server';
import type { EntityManager } from 'typeorm';
import { z } from 'zod';
import { Factor } from '../factors/factor.entity.js';
import { factorName } from '../factors/factor.schemas.js';

/** The browser's answer as JSON, since a form sends only text. */
const credential = z.string().max(16_384).meta({ title: 'Credential' });

export const passkeyAnswer = z.strictObject({ credential });
export const newPasskey = z.strictObject({ name: factorName, credential });
export type NewPasskey = z.output<typeof newPasskey>;

/** 64 bytes in base64url. */
const MAX_USER_HANDLE_LENGTH = 86;

const envelope = z.looseObject({
  id: z.string(),
  response: z.looseObject({
    clientDataJSON: z.string(),
    userHandle: z.string().max(MAX_USER_HANDLE_LENGTH).nullish(),
    transports: z.array(z.string().max(20)).max(10).optional(),
  }),
});
const clientData = z.object({ challenge: z.string() });

/** Reads as much as is needed to find the passkey and the challenge. The library checks the rest. */
export function openAnswer<Answer extends AuthenticationResponseJSON | RegistrationResponseJSON>(
  text: string,
): { response: Answer; challenge: string } | undefined {
  try {
    const response: Answer = JSON.parse(text);
    const { clientDataJSON } = envelope.parse(response).response;
    const { challenge } = clientData.parse(
      JSON.parse(Buffer.from(clientDataJSON, 'base64url').toString()),
    );
    return { response, challenge };
  } catch {
    return undefined;
  }
}

/** A passkey is bound to the site's address, never to what a request claims. */
export function relyingParty(site: SiteAddress): { expectedOrigin: string; expectedRPID: string } {
  const { origin, hostname } = new URL(site.require('passkeys-need-public-url'));
  return { expectedOrigin: origin, expectedRPID: hostname };
}

/** The user's passkeys, as a browser wants them named. */
export async function describePasskeys(manager: EntityManager, userId: number): Promise<object[]> {
  const factors = await manager.findBy(Factor, { userId, type: 'passkey' });
  return factors.map(({ passkey }) => ({
    type: 'public-key',
    id: passkey?.id,
    transports: passkey?.transports,
  }));
}
