import { Injectable } from '@nestjs/common';
import { networkOf } from '@rolebook/credentials';
import { Database, purge, Sweep } from '@rolebook/database';
import { digestOf } from '@rolebook/passwords';
import {
  type EntityManager,
  type FindOptionsWhere,
  IsNull,
  LessThan,
  LessThanOrEqual,
  MoreThan,
  Not,
} from 'typeorm';
import { DeviceCode, type DeviceVerdict } from './device-code.entity.js';

export const DEVICE_CODE_SECONDS = 10 * 60;
export const POLL_SECONDS = 5;
/** A poll that was sent in time may arrive sooner after one that was delayed. */
const POLL_SLACK_MS = 1000;
/** Anyone can ask in the name of a public client. */
const MAX_PER_APPLICATION = 1000;
const MAX_PER_ADDRESS = 50;

type NewCode = Pick<DeviceCode, 'applicationId' | 'address' | 'request'>;

@Injectable()
export class DeviceCodes {
  constructor(private readonly database: Database) {}

  /** An expired code stays for a minute, so that its device is told why it no longer works. */
  @Sweep()
  sweep(): Promise<void> {
    return purge(
      this.database,
      DeviceCode,
      { expiresAt: LessThan(Date.now() - 60_000) },
      'writeAside',
    );
  }

  /** Returns false, and stores nothing, if too many are waiting. */
  async add(secret: string, userCode: string, code: NewCode): Promise<boolean> {
    const network = networkOf(code.address);
    // A flood is turned away before it takes the lock.
    if (!(await hasRoom(this.database.reader, code.applicationId, network))) return false;
    return this.database.write(async ({ manager, now }) => {
      if (!(await hasRoom(manager, code.applicationId, network))) return false;
      await manager.insert(DeviceCode, {
        ...code,
        secretHash: digestOf(secret),
        userCodeHash: digestOf(asShown(userCode)),
        network,
        verdict: null,
        polledAt: 0,
        expiresAt: now + DEVICE_CODE_SECONDS * 1000,
      });
      return true;
    });
  }

  find(secret: string): Promise<DeviceCode | null> {
    return this.database.reader.findOneBy(DeviceCode, { secretHash: digestOf(secret) });
  }

  findWaiting(userCode: string): Promise<DeviceCode | null> {
    return this.database.reader.findOneBy(DeviceCode, {
      userCodeHash: digestOf(asShown(userCode)),
      ...waiting(),
    });
  }

  /** Returns false if it comes too soon after the last poll, on any instance. */
  async notePoll({ secretHash, polledAt }: DeviceCode): Promise<boolean> {
    const latest = Date.now() - POLL_SECONDS * 1000 + POLL_SLACK_MS;
    if (polledAt > latest) return false;
    const { affected } = await this.database.writeAside(({ manager, now }) =>
      manager.update(
        DeviceCode,
        { secretHash, polledAt: LessThanOrEqual(latest) },
        { polledAt: now },
      ),
    );
    return affected === 1;
  }

  /** True for one caller only, on all instances. */
  async decide({ secretHash }: DeviceCode, verdict: DeviceVerdict): Promise<boolean> {
    const { affected } = await this.database.writeAside(({ manager }) =>
      manager.update(DeviceCode, { secretHash, ...waiting() }, { verdict }),
    );
    return affected === 1;
  }

  /** True for one caller only, on all instances. */
  async consume(secret: string): Promise<boolean> {
    const { affected } = await this.database.writeAside(({ manager }) =>
      manager.delete(DeviceCode, { secretHash: digestOf(secret), verdict: Not(IsNull()) }),
    );
    return affected === 1;
  }
}

function waiting(): FindOptionsWhere<DeviceCode> {
  return { verdict: IsNull(), expiresAt: MoreThan(Date.now()) };
}

async function hasRoom(
  manager: EntityManager,
  applicationId: number,
  network: string,
): Promise<boolean> {
  const live = { applicationId, expiresAt: MoreThan(Date.now()) };
  return (
    (await manager.countBy(DeviceCode, { ...live, network })) < MAX_PER_ADDRESS &&
    (await manager.countBy(DeviceCode, live)) < MAX_PER_APPLICATION
  );
}

/** As the device shows it. People type it in either case, with or without its hyphen, or in wide letters. */
export function asShown(typed: string): string {
  return typed
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[^A-Z]/g, '')
    .replace(/^.{4}/, '$&-');
}
