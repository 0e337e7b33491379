import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database, purge, type SideTransaction, Sweep } from '@rolebook/database';
import { LessThan } from 'typeorm';
import { ServerKeys } from '../keys/server-keys.js';
import { SpentChallenge } from './spent-challenge.entity.js';

export const CHALLENGE_MS = 5 * 60_000;
const TIME_BYTES = 6;
const BODY_BYTES = TIME_BYTES + 18;
const SIGNATURE_BYTES = 32;

/** Signed rather than stored, since anyone may ask for one. Only those that were used are kept. */
@Injectable()
export class Challenges {
  constructor(
    private readonly keys: ServerKeys,
    private readonly database: Database,
  ) {}

  /** Later than they expire, in case an instance's clock is behind. */
  @Sweep()
  sweep(): Promise<void> {
    return purge(
      this.database,
      SpentChallenge,
      { expiresAt: LessThan(Date.now() - CHALLENGE_MS) },
      'writeAside',
    );
  }

  async issue(purpose: string, lifeMs = CHALLENGE_MS): Promise<string> {
    const body = randomBytes(BODY_BYTES);
    body.writeUIntBE(Date.now() + lifeMs, 0, TIME_BYTES);
    return Buffer.concat([body, await this.sign(purpose, body)]).toString('base64url');
  }

  async isGenuine(challenge: string, purpose: string): Promise<boolean> {
    const bytes = Buffer.from(challenge, 'base64url');
    if (bytes.length !== BODY_BYTES + SIGNATURE_BYTES || bytes.toString('base64url') !== challenge)
      return false;
    const signature = await this.sign(purpose, bytes.subarray(0, BODY_BYTES));
    return (
      timingSafeEqual(signature, bytes.subarray(BODY_BYTES)) && expiryOf(challenge) > Date.now()
    );
  }

  /** Whether this is its first use. The transaction must hold the write lock, or have locked the user. */
  async spend({ manager }: SideTransaction, challenge: string): Promise<boolean> {
    if (await manager.existsBy(SpentChallenge, { challenge })) return false;
    await manager.insert(SpentChallenge, { challenge, expiresAt: expiryOf(challenge) });
    return true;
  }

  private async sign(purpose: string, body: Buffer): Promise<Buffer> {
    return createHmac('sha256', await this.keys.get('challenges'))
      .update(body)
      .update(purpose)
      .digest();
  }
}

function expiryOf(challenge: string): number {
  return Buffer.from(challenge, 'base64url').readUIntBE(0, TIME_BYTES);
}
