import { ShortLived } from '@rolebook/database';
import type { Method } from '@rolebook/directory';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** What a device asks for. */
export interface DeviceRequest {
  scope: string;
  resource: string[];
  nonce?: string;
}

/** Under the names that the protocol's library has for them. */
export type DeviceVerdict =
  | { error: 'access_denied' }
  | { accountId: string; grantId: string; amr: Method[]; authTime: number };

/** A device that waits for someone to allow it, by RFC 8628. */
@Entity('device_codes')
@ShortLived()
export class DeviceCode {
  /** Of the code with which the device polls. */
  @PrimaryColumn('varchar', { name: 'secret_hash' })
  secretHash!: string;

  /** Of the code that the person types. */
  @Column('varchar', { name: 'user_code_hash' })
  userCodeHash!: string;

  @Column('bigint', { name: 'application_id' })
  applicationId!: number;

  @Column('varchar')
  address!: string;

  /** What the address is counted under. */
  @Column('varchar')
  network!: string;

  @Column('simple-json')
  request!: DeviceRequest;

  @Column('simple-json', { nullable: true })
  verdict!: DeviceVerdict | null;

  @Column('bigint', { name: 'polled_at' })
  polledAt!: number;

  @Column('bigint', { name: 'expires_at' })
  expiresAt!: number;
}
